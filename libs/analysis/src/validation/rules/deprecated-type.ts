import { type ProviderName } from '@nx-schema/model';

import type { Rule } from '../rule';

const SUCCESSORS: Partial<Record<ProviderName, Map<string, string>>> = {
  mssql: new Map(
    Object.entries({
      text: 'varchar(max)',
      ntext: 'nvarchar(max)',
      image: 'varbinary(max)',
    }),
  ),
  postgres: new Map(
    Object.entries({
      timetz: 'timestamptz',
      'time with time zone': 'timestamptz',
    }),
  ),
  oracle: new Map(Object.entries({ long: 'clob', 'long raw': 'blob' })),
};

export const deprecatedType: Rule = {
  code: 'deprecated-type',
  severity: 'warning',
  reason: 'Its vendor has said that it will go, or advises against it.',
  fix: 'Change the column to the newer type.',

  table: ({ columns }, { model }) =>
    columns.flatMap(({ name, dataType }) => {
      const successor = SUCCESSORS[model.provider]?.get(dataType.name);
      return successor
        ? [
            {
              part: name,
              message: `has ${name} as ${dataType.name}, which ${successor} replaces.`,
            },
          ]
        : [];
    }),
};
