import type { ColumnSite } from '../../annotations/read-annotations';
import type {
  Definition,
  TableBody,
  TableDefinition,
} from '../catalog/definitions';
import { positionOf, type Token } from '../script/lexer';
import { isTemporary, nameOf, type Cursor } from './cursor';
import { OTHER_OBJECTS } from './keywords';
import { parseAlterTable } from './parse-alter-table';
import { parseCreateIndex, skipFilegroups, skipStorage } from './parse-index';
import { parseRoutine, parseTrigger, parseView } from './parse-module';
import { emptyBody, parseTableBody, parseTableOptions } from './parse-table';
import { parseNullability, parseType } from './parse-type';
import type { ScriptContext } from './script-context';
import { skipOtherDdl, skipStatement } from './skip';
import type {
  Action,
  DropKind,
  Mode,
  SequenceOptions,
  Statement,
} from './statement-ast';

const INDEX_OPENINGS = [
  'index',
  'unique',
  'clustered',
  'nonclustered',
  'columnstore',
  'primary',
  'spatial',
  'selective',
  'json',
  'vector',
];

/** CREATE, ALTER or DROP. */
export function parseDdl(cursor: Cursor, context: ScriptContext): Action {
  const first = cursor.next();
  if (first.key === 'drop') return parseDrop(cursor);
  const mode: Mode = cursor.accept('or', 'alter')
    ? 'either'
    : first.key === 'create'
      ? 'create'
      : 'alter';
  const action =
    parseDefinition(cursor, mode, first, context) ??
    (mode === 'alter' ? parseAlter(cursor) : parseCreate(cursor, context));
  if (action.kind !== 'schema') context.pass(cursor);
  return action;
}

function parseDefinition(
  cursor: Cursor,
  mode: Mode,
  first: Token,
  context: ScriptContext,
): Action | undefined {
  const head = (): Pick<Definition, 'schema' | 'name' | 'position'> => {
    const written = cursor.name();
    const { schema = context.schema } = written;
    // A table in tempdb is as temporary as one that says so.
    const name = isTemporary(written)
      ? written.name.replace(/^#?/, '#')
      : written.name;
    return { schema, name, position: positionOf(first) };
  };
  const define = (definition: Definition): Action => ({
    kind: 'define',
    mode,
    definition,
  });

  if (cursor.accept('view'))
    return define(parseView(cursor, head(), first, context));
  if (cursor.acceptAny('proc', 'procedure'))
    return define(parseRoutine(cursor, 'procedure', head(), first, context));
  if (cursor.accept('function'))
    return define(parseRoutine(cursor, 'function', head(), first, context));
  if (cursor.accept('trigger'))
    return parseTrigger(cursor, mode, first, context);
  if (mode !== 'create') return undefined;

  const foreign = cursor.accept('external', 'table') || undefined;
  if (foreign ?? cursor.accept('table')) {
    const table = head();
    if (cursor.at('as', 'filetable'))
      return unsupported(cursor, `The file table ${table.name}`);
    const sites: ColumnSite[] = [];
    const body = cursor.at('as', 'edge')
      ? emptyBody()
      : parseColumns(cursor, context, sites);
    const annotations = context.annotationsOf(first, cursor, sites);
    return define({
      kind: 'table',
      ...table,
      ...body,
      triggers: [],
      foreign,
      annotations,
      ...parseTableTail(cursor),
    });
  }
  if (cursor.accept('type')) {
    const type = head();
    if (cursor.at('external'))
      return unsupported(cursor, `The CLR type ${type.name}`);
    if (cursor.accept('as', 'table'))
      return define({
        kind: 'table type',
        ...type,
        ...parseColumns(cursor, context),
        triggers: [],
        ...parseTableTail(cursor),
      });
    cursor.expect('from');
    const base = parseType(cursor);
    return define({
      kind: 'alias',
      ...type,
      base,
      nullable: parseNullability(cursor),
    });
  }
  if (cursor.accept('sequence'))
    return define({
      kind: 'sequence',
      ...head(),
      ...parseSequenceOptions(cursor),
    });
  if (!cursor.accept('synonym')) return undefined;
  const synonym = head();
  cursor.expect('for');
  return define({ kind: 'synonym', ...synonym, target: cursor.name() });
}

function parseColumns(
  cursor: Cursor,
  { notNullByDefault }: ScriptContext,
  sites?: ColumnSite[],
): TableBody {
  const body = parseTableBody(cursor, sites);
  if (notNullByDefault)
    for (const column of body.columns) column.notNullByDefault = true;
  return body;
}

function parseTableTail(cursor: Cursor): Partial<TableDefinition> {
  const graph = (): TableDefinition['graph'] =>
    cursor.accept('as') ? cursor.expectAny('node', 'edge') : undefined;
  const before = graph();
  skipFilegroups(cursor);
  const options =
    cursor.at('with', '(') && cursor.accept('with')
      ? parseTableOptions(cursor)
      : {};
  return { ...options, graph: before ?? graph() };
}

function parseCreate(cursor: Cursor, context: ScriptContext): Action {
  if (cursor.atAny(...INDEX_OPENINGS) || cursor.at('xml', 'index'))
    return parseCreateIndex(cursor);
  if (cursor.accept('schema')) {
    const name = cursor.at('authorization')
      ? cursor.peek().value
      : cursor.identifier();
    if (cursor.accept('authorization')) cursor.next();
    // Tables that follow in the same statement are created in the schema.
    if (cursor.at('create')) context.schema = name;
    return { kind: 'schema', name };
  }
  if (cursor.at('aggregate')) return unsupported(cursor, 'The CLR aggregate');
  // Alone they do nothing; binding one is what gets a warning.
  if (cursor.acceptAny('rule', 'default')) return skipOther(cursor);
  return parseOther(cursor);
}

function parseAlter(cursor: Cursor): Action {
  if (cursor.accept('table')) return parseAlterTable(cursor);
  if (cursor.accept('sequence'))
    return {
      kind: 'alter sequence',
      name: cursor.name(),
      options: parseSequenceOptions(cursor),
    };
  if (cursor.accept('schema')) {
    const schema = cursor.identifier();
    cursor.expect('transfer');
    if (cursor.at('xml', 'schema')) return skipOther(cursor);
    const isType = cursor.accept('type', '::');
    cursor.accept('object', '::');
    return { kind: 'transfer', schema, isType, name: cursor.name() };
  }
  if (!cursor.accept('index')) return parseOther(cursor);
  const names = cursor.accept('all') ? undefined : [cursor.identifier()];
  cursor.expect('on');
  const table = cursor.name();
  const verb = cursor.next().key;
  skipStatement(cursor);
  const switches = verb === 'disable' || verb === 'rebuild';
  return {
    kind: 'alter table',
    table,
    changes: switches
      ? [{ kind: 'switch', what: 'indexes', names, on: verb === 'rebuild' }]
      : [],
  };
}

function parseDrop(cursor: Cursor): Action {
  if (cursor.accept('index')) {
    const ifExists = cursor.accept('if', 'exists');
    const statements = cursor.list((): Statement => {
      const { position } = cursor;
      const parts = cursor.parts();
      const table = cursor.accept('on')
        ? cursor.name()
        : nameOf(parts.slice(0, -1));
      skipStorage(cursor);
      return {
        kind: 'alter table',
        position,
        table,
        changes: [
          { kind: 'drop', what: 'index', name: parts.at(-1) ?? '', ifExists },
        ],
      };
    });
    return { kind: ifExists ? 'attempt' : 'block', statements };
  }
  if (cursor.at('external', 'table')) cursor.next();
  const word = cursor.acceptAny<DropKind | 'proc'>(
    'table',
    'view',
    'proc',
    'procedure',
    'function',
    'trigger',
    'sequence',
    'synonym',
    'type',
    'schema',
  );
  if (!word)
    return cursor.acceptAny('rule', 'default')
      ? skipOther(cursor)
      : parseOther(cursor);
  const ifExists = cursor.accept('if', 'exists');
  const names = cursor.list(() => cursor.name());
  if (cursor.accept('on', 'database') || cursor.accept('on', 'all', 'server'))
    return { kind: 'harmless' };
  return {
    kind: 'drop',
    what: word === 'proc' ? 'procedure' : word,
    names,
    ifExists,
  };
}

function parseSequenceOptions(cursor: Cursor): SequenceOptions {
  const options: SequenceOptions = {};
  for (;;) {
    if (cursor.accept('as')) options.type = parseType(cursor);
    else if (cursor.accept('start', 'with') || cursor.accept('restart', 'with'))
      options.start = cursor.integer();
    else if (cursor.accept('increment', 'by'))
      options.increment = cursor.integer();
    else if (cursor.accept('minvalue')) options.minimum = cursor.integer();
    else if (cursor.accept('maxvalue')) options.maximum = cursor.integer();
    else if (cursor.accept('no', 'minvalue')) options.minimum = undefined;
    else if (cursor.accept('no', 'maxvalue')) options.maximum = undefined;
    else if (cursor.accept('cycle')) options.cycles = true;
    else if (cursor.accept('no', 'cycle')) options.cycles = false;
    else if (cursor.at('cache') && cursor.peek().kind === 'number')
      cursor.index += 2;
    else if (
      !cursor.accept('no', 'cache') &&
      !cursor.acceptAny('cache', 'restart')
    )
      return options;
  }
}

function parseOther(cursor: Cursor): Action {
  if (!OTHER_OBJECTS.has(cursor.token.key))
    cursor.fail('a kind of object, such as TABLE');
  return skipOther(cursor);
}

function skipOther(cursor: Cursor): Action {
  // The IF of `DROP USER IF EXISTS` starts no statement.
  const guard = [0, 1, 2, 3].find(
    (ahead) =>
      cursor.peek(ahead).key === 'if' &&
      cursor.peek(ahead + 1).key === 'exists' &&
      cursor.peek(ahead + 2).key !== '(',
  );
  if (guard !== undefined) cursor.index += guard + 2;
  skipOtherDdl(cursor);
  return { kind: 'harmless' };
}

function unsupported(cursor: Cursor, what: string): Action {
  skipOtherDdl(cursor);
  return { kind: 'unsupported', what };
}
