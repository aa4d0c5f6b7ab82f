import { join } from 'node:path';
import {
  loadConfig,
  type GenerationFile,
  type Selection,
} from '@nx-schema/config';
import { formatDiagnostic, type Model } from '@nx-schema/model';
import {
  generateCode,
  importSql,
  MSSQL,
  tempFolder,
  type Files,
} from '@nx-schema/testing';
import { createPlan } from '../plan/create-plan';

let model: Model;
beforeAll(async () => {
  ({ model } = await importSql(
    `CREATE SCHEMA Sales\nGO
    CREATE TABLE dbo.tblCustomers (cust_id int PRIMARY KEY, cust_name nvarchar(9) NOT NULL, cust_mail nvarchar(9) CONSTRAINT uq_mail UNIQUE, rowguid uniqueidentifier, deleted_at datetime2);
    CREATE TABLE Sales.OrderHeaders (ID int PRIMARY KEY, CustomerID int REFERENCES dbo.tblCustomers, rowguid uniqueidentifier);
    CREATE TABLE Sales.OrderHeaders_Old (ID int PRIMARY KEY, OrderID int REFERENCES Sales.OrderHeaders);\nGO
    CREATE VIEW Sales.Totals AS SELECT ID FROM Sales.OrderHeaders\nGO
    CREATE PROCEDURE dbo.usp_Tally AS SELECT 1 AS n\nGO
    CREATE FUNCTION dbo.One() RETURNS int AS BEGIN RETURN 1 END`,
    MSSQL,
  ));
});

function outline(settings: GenerationFile) {
  const { schemas, warnings } = createPlan(model, settings);
  return {
    ...Object.fromEntries(
      schemas
        .flatMap(({ entities }) => entities)
        .map(({ names, properties, relations, finders }) => [
          names.row,
          [...properties, ...relations, ...finders]
            .map(({ name }) => name)
            .join(' '),
        ]),
    ),
    routines: schemas.flatMap(({ routines }) =>
      routines.map(({ name }) => name),
    ),
    warnings: warnings.map(formatDiagnostic),
  };
}

describe('selection', () => {
  it('leaves out objects, columns, and all that refers to them', () => {
    const selection: Selection = {
      tables: { exclude: ['*_old'] },
      views: { exclude: ['*'] },
      routines: { include: ['usp_*'] },
      columns: {
        exclude: [
          'rowguid',
          'dbo.tblCustomers.cust_mail',
          'Sales.*.CustomerID',
        ],
      },
    };
    expect(outline({ selection })).toEqual({
      TblCustomer: 'custId custName deletedAt',
      OrderHeader: 'id',
      routines: ['uspTally'],
      warnings: [],
    });
    expect(generateCode(model, { selection }).typeErrors()).toEqual([]);
  });

  it('lets the more specific pattern win, and narrows only the tables that an include names', () => {
    expect(
      outline({
        selection: {
          tables: { include: ['*.OrderHeaders', '*.*'], exclude: ['Sales.*'] },
          columns: {
            include: ['OrderHeaders.*ID'],
            exclude: ['OrderHeaders.rowguid'],
          },
          relations: { exclude: ['tblCustomers.*'] },
        },
      }),
    ).toMatchObject({
      TblCustomer: 'custId custName custMail rowguid deletedAt findByCustMail',
      OrderHeader: 'id customerId customer',
      Total: 'id',
    });
  });

  it('keeps what the repositories need, and warns of that, of a needed value, and of an idle pattern', () => {
    expect(
      outline({
        selection: { columns: { exclude: ['tblCustomers.*', 'gone'] } },
      }),
    ).toMatchObject({
      TblCustomer: 'custId deletedAt orderHeadersByCustomer',
      warnings: [
        expect.stringContaining('cust_id is not excluded'),
        expect.stringContaining(
          'cust_name is excluded, but a new row needs it',
        ),
        expect.stringContaining('deleted_at is not excluded'),
        expect.stringContaining(
          '"gone" under "selection.columns" matches nothing',
        ),
      ],
    });
  });
});

describe("EF Core Power Tools' files", () => {
  const withFiles = (files: Files, settings = {}) =>
    outline(
      loadConfig(
        join(
          tempFolder({
            'nx.json': {},
            'db/schema.config.json': { ...MSSQL, ...settings },
            ...files,
          }),
          'db/schema.config.json',
        ),
      ).generation,
    );

  it('select by their wildcards, and list what is ignored once', () => {
    expect(
      withFiles({
        'db/efcpt-config.json': {
          $schema: 'efcpt-config.schema.json',
          names: { 'dbcontext-name': 'Shop', 'model-namespace': null },
          'code-generation': { 'use-t4': true },
          tables: [
            { exclusionWildcard: '[Sales].*' },
            { exclusionWildcard: '*CUSTOMERS]' },
            {
              name: '[Sales].[OrderHeaders]',
              exclude: false,
              excludedColumns: ['rowguid'],
            },
            { name: '[dbo].[tblCustomers]', excludedIndexes: ['uq_mail'] },
            { name: '[dbo].[Dropped]' },
          ],
          views: [{ exclusionWildcard: '*' }],
          'stored-procedures': [
            { name: '[dbo].[usp_Tally]', 'mapped-type': 'X' },
          ],
          functions: [{ name: '[dbo].[One]', exclude: true }],
        },
      }),
    ).toEqual({
      TblCustomer:
        'custId custName custMail rowguid deletedAt orderHeadersByCustomer',
      OrderHeader: 'id customerId customer',
      routines: ['usp_Tally'],
      warnings: [
        'db/efcpt-config.json:1:1: warning NXS307 These options mean nothing in TypeScript, and are ignored: names.dbcontext-name, code-generation.use-t4, stored-procedures[].mapped-type.',
        expect.stringContaining(
          '"*CUSTOMERS]" under "tables" of "db/efcpt-config.json" matches nothing',
        ),
      ],
    });
  });

  it('generate only what is listed where the lists are not refreshed, and yield to our own settings', () => {
    const options = {
      'refresh-object-lists': false,
      'use-inflector': false,
      'use-no-navigations-preview': true,
      'use-database-names': true,
    };
    expect(
      withFiles(
        {
          'efcpt-config.json': {
            'code-generation': options,
            tables: [
              { name: '[Sales].[OrderHeaders]' },
              { name: '[Sales].[OrderHeaders_Old]' },
            ],
          },
        },
        {
          selection: { views: { include: ['Totals'] } },
          naming: { tables: { '*_Old': 'Archive' } },
        },
      ),
    ).toEqual({
      OrderHeaders: 'ID CustomerID rowguid',
      Archive: 'ID OrderID',
      Totals: 'ID',
      routines: [],
      warnings: [],
    });
  });

  it.each([
    'db/efcpt.renaming.json',
    'db/efcpt-renaming.json',
    'db/efpt.renaming.json',
    'EFCPT.Renaming.json',
  ])('rename by %s', (file) => {
    const renaming = [
      {
        SchemaName: 'dbo',
        TableRegexPattern: '(?i)^TBL(?<rest>\\w+)\\z',
        TablePatternReplaceWith: '${rest}',
        ColumnRegexPattern: '^cust\\_',
        ColumnPatternReplaceWith: '',
        Tables: [{ Name: 'gone', NewName: 'X' }],
      },
      {
        SchemaName: 'Sales',
        UseSchemaName: true,
        TableRegexPattern: 'Order',
        TablePatternReplaceWith: 'Bill',
        Tables: [
          {
            Name: 'OrderHeaders',
            NewName: 'PDFs',
            Columns: [{ Name: 'CustomerID', NewName: 'BuyerID' }],
          },
          { Name: 'OrderHeaders_Old' },
        ],
      },
    ];
    expect(
      withFiles({
        'efpt.renaming.json': [],
        [file]: `\uFEFF${JSON.stringify(renaming)}`,
      }),
    ).toMatchObject({
      Customer: 'id name mail rowguid deletedAt salesPDFsByBuyer findByMail',
      SalesPDF: 'id buyerID rowguid buyer salesOrderHeadersOldsByOrder',
      SalesOrderHeadersOld: 'id orderId order',
      SalesTotal: 'id',
      warnings: [expect.stringContaining('"dbo.gone"')],
    });
  });

  it('inflect by their words and rules', () => {
    const replacements = {
      'uncountable-words': ['Totals'],
      'irregular-words': [
        { singular: 'mor', plural: 'mers', 'match-ending': true },
      ],
      'singular-rules': [{ rule: '(head)ers$', replacement: '${1}ing' }],
    };
    expect(
      Object.keys(withFiles({ 'db/efcpt-config.json': { replacements } })),
    ).toEqual(
      expect.arrayContaining(['TblCustomor', 'OrderHeading', 'Totals']),
    );
  });

  it('are refused with the line of a fault', () => {
    expect(() =>
      withFiles({
        'db/efcpt.renaming.json': [
          { TableRegexPattern: '(?<a-b>x)', TablePatternReplaceWith: '' },
        ],
      }),
    ).toThrow(
      /^db\/efcpt.renaming.json:3:26: error NXS102 This regular expression is faulty/,
    );
    expect(() => withFiles({ 'db/efcpt-config.json': { tables: {} } })).toThrow(
      'db/efcpt-config.json:2:13: error NXS102 "tables" must be array.',
    );
  });
});
