import { columnsOf, importSql, tableOf } from '@nx-schema/testing';

const TRIGGERS = {
  mssql:
    "CREATE TRIGGER touched ON orders AFTER UPDATE AS BEGIN RETURN END; EXEC sp_addextendedproperty 'MS_Description', 'Stored.', 'SCHEMA', 'dbo', 'TABLE', 'orders', 'COLUMN', 'kept';",
  postgres:
    "CREATE TRIGGER touched BEFORE UPDATE ON orders FOR EACH ROW EXECUTE FUNCTION suppress_redundant_updates_trigger(); COMMENT ON COLUMN orders.kept IS 'Stored.';",
};

describe.each(['mssql', 'postgres'] as const)('on %s', (provider) => {
  it('gives each annotation to its own object', async () => {
    const { model, warnings } = await importSql(
      `-- Write to team@example.com.
      -- @category sales
      -- @description An order, from the basket
      --              to the doorstep.
      --
      -- Not part of it.
      -- @column "Total due" With tax.
      -- @trigger touched Notes each change.
      -- @suppress b, a
      DROP TABLE IF EXISTS orders;
      CREATE TABLE orders (
        id int, -- @description On the invoice.
        -- An ordinary comment.
        -- @description About the next.
        note varchar(40) DEFAULT '-- @category none',
        "Total due" decimal(9, 2),
        kept int -- @description Overruled.
      );
      CREATE TABLE plain (id int);
      /*
       * @description A view
       *   of them.
       */
      CREATE VIEW recent AS SELECT id FROM orders;
      ${TRIGGERS[provider]}`,
      { provider },
    );
    expect(tableOf(model, 'orders')).toMatchObject({
      category: 'sales',
      comment: 'An order, from the basket to the doorstep.',
      suppress: ['a', 'b'],
      triggers: [{ comment: 'Notes each change.' }],
    });
    expect(
      Object.values(columnsOf(model, 'orders')).map(({ comment }) => comment),
    ).toEqual(['On the invoice.', 'About the next.', 'With tax.', 'Stored.']);
    expect([
      tableOf(model, 'plain').category,
      model.views[0]?.comment,
      warnings,
    ]).toEqual([undefined, 'A view of them.', []]);
  });

  it('keeps them through a rename, and warns of those that say nothing', async () => {
    const rename =
      provider === 'mssql'
        ? "EXEC sp_rename 'a', 'b'"
        : 'ALTER TABLE a RENAME TO b';
    const { model, warnings } = await importSql(
      `-- @category x\n-- @categry y\n-- @column gone z\nCREATE TABLE a (id int); ${rename};`,
      { provider },
    );
    expect(tableOf(model, 'b').category).toBe('x');
    expect(warnings).toEqual([
      expect.stringMatching(/:4:\d+: warning NXS212 .*@categry/),
      expect.stringContaining('"gone" is not among its columns'),
    ]);
  });
});
