import type { Position } from '@nx-schema/model';
import { nameOf } from '../syntax/cursor';
import { tryParseText } from '../syntax/parse-script';
import { parseType } from '../syntax/parse-type';
import type { TypeName } from '../syntax/query-ast';
import { applyDdl } from './apply-ddl';
import { Refusal, sameName, type Catalog } from './catalog';
import { partsIn } from '../script/name-parts';
import { describe } from './describe';
import { rename } from './rename';

type Arguments = (string | undefined)[];

interface SystemProcedure {
  parameters: string[];
  /** Failing, it costs only a description. */
  isCosmetic?: boolean;
  run(values: Arguments, catalog: Catalog, position: Position): void;
}

const LEVELS = [0, 1, 2].flatMap((level) => [
  `@level${level}type`,
  `@level${level}name`,
]);
const DESCRIBED = /^(table|view|procedure|function|type|sequence|synonym)$/i;

function setProperty(
  [
    property,
    text,
    kind,
    schema,
    objectKind,
    object,
    memberKind,
    member,
  ]: Arguments,
  catalog: Catalog,
): void {
  const isModelled =
    /^(schema|user)$/i.test(kind ?? '') &&
    (object === undefined || DESCRIBED.test(objectKind ?? ''));
  if (!sameName(property, 'MS_Description') || !isModelled) return;
  const names = [schema, object, member].filter((name) => name !== undefined);
  describe(
    {
      names,
      isType: sameName(objectKind, 'type'),
      memberKind: memberKind?.toLowerCase(),
    },
    text,
    catalog,
  );
}

const SET_PROPERTY: SystemProcedure = {
  parameters: ['@name', '@value', ...LEVELS],
  isCosmetic: true,
  run: setProperty,
};

/** The system procedures that change what the model holds. */
export const SYSTEM_PROCEDURES = new Map<string, SystemProcedure>(
  Object.entries({
    sp_addextendedproperty: SET_PROPERTY,
    sp_updateextendedproperty: SET_PROPERTY,
    sp_dropextendedproperty: {
      parameters: ['@name', ...LEVELS],
      isCosmetic: true,
      run: ([property, ...levels], catalog) => {
        setProperty([property, undefined, ...levels], catalog);
      },
    },
    sp_rename: {
      parameters: ['@objname', '@newname', '@objtype'],
      run: ([name = '', newName = '', kind], catalog) => {
        if (!newName)
          throw new Refusal('invalid', 'sp_rename needs a new name');
        rename(partsIn(name), newName, kind?.toLowerCase(), catalog);
      },
    },
    sp_addtype: {
      parameters: ['@typename', '@phystype', '@nulltype'],
      run: ([name = '', base = '', nulls = 'null'], catalog, position) => {
        catalog.add({
          kind: 'alias',
          schema: 'dbo',
          name,
          position,
          base: typeIn(base),
          nullable: sameName(nulls, 'null'),
        });
      },
    },
    sp_droptype: {
      parameters: ['@typename'],
      run: ([name = ''], catalog) => {
        applyDdl(
          {
            kind: 'drop',
            what: 'type',
            names: [nameOf(partsIn(name))],
            ifExists: false,
          },
          catalog,
        );
      },
    },
  } satisfies Record<string, SystemProcedure>),
);

/** These change the schema too, in ways that we do not follow. */
export const UNSUPPORTED_PROCEDURES =
  /^sp_((un)?bind(efault|rule)|changeobjectowner|msforeach\w+)$/;

function typeIn(text: string): TypeName {
  const type = tryParseText(text, parseType);
  if (type) return type;
  throw new Refusal('invalid', 'its second argument is not a type');
}
