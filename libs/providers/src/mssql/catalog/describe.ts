import { named, Refusal, type Catalog } from './catalog';

/** What an extended property is on: `[schema, object, member]`, as far as it goes. */
export interface Host {
  names: string[];
  isType: boolean;
  /** `column`, `index`, `parameter`, `constraint` or `trigger`. */
  memberKind?: string;
}

/** Sets or removes the text of an `MS_Description`. */
export function describe(
  { names, isType, memberKind }: Host,
  text: string | undefined,
  catalog: Catalog,
): void {
  const [schema = '', name, memberName] = names;
  if (name === undefined) {
    catalog.schema(schema).comment = text;
    return;
  }
  // A DACPAC does not say which table a constraint or a trigger is on.
  const owner =
    name === ''
      ? catalog.ownerOf({ schema, name: memberName ?? '' })
      : undefined;
  const definition =
    owner ?? catalog.get({ schema, name }, isType ? 'type' : 'object');
  if (memberName === undefined) {
    definition.comment = text;
    return;
  }

  let members: { name?: string; comment?: string }[] = [];
  if (memberKind === 'parameter')
    members = 'parameters' in definition ? definition.parameters : [];
  else if (memberKind === 'trigger')
    members = 'triggers' in definition ? definition.triggers : [];
  else if (memberKind !== 'column')
    members = [
      ...('indexes' in definition ? definition.indexes : []),
      ...('constraints' in definition ? definition.constraints : []),
    ];
  else if ('columns' in definition) members = definition.columns;
  else if (definition.kind === 'view' || definition.kind === 'function') {
    // Its columns are not known until its query is typed.
    (definition.columnComments ??= new Map()).set(
      memberName.toLowerCase(),
      text,
    );
    return;
  }
  const member = named(members, memberName);
  if (!member)
    throw new Refusal(
      'missing',
      `${schema}.${name} has no ${memberKind ?? 'part'} "${memberName}"`,
    );
  member.comment = text;
}
