import { importSql, MSSQL, namesOf } from '@nx-schema/testing';

it('takes the paths of a source in any letter case, as Windows does', async () => {
  const { model } = await importSql(
    {
      'a.sql': 'CREATE TABLE a (id int)',
      'old/b.sql': 'CREATE TABLE b (id int)',
    },
    { ...MSSQL, source: { sql: ['SQL', 'sql/A.sql', '!sql/OLD'] } },
  );
  expect(namesOf(model.tables)).toEqual(['a']);
});
