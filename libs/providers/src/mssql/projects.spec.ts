import { join } from 'node:path';
import { loadConfig } from '@nx-schema/config';
import { serializeModel } from '@nx-schema/model';
import {
  brief,
  dac,
  importProject,
  importSql,
  MSSQL,
  namesOf,
  tempFolder,
  writeFiles,
  zipOf,
  type Files,
} from '@nx-schema/testing';
import { fingerprintSource } from '../database';

const table = (name: string) => `CREATE TABLE ${name} (id int NOT NULL)`;
const project = (content: string, attributes = '') =>
  `\uFEFF<?xml version="1.0"?>\n<Project ${attributes}>${content}</Project>`;
const folderOf = (files: Files, config: object = {}) =>
  join(tempFolder({ 'db/schema.config.json': config, ...files }), 'db');
const read = (files: Files, config?: object) =>
  importProject(folderOf(files, config));
const fingerprintOf = (folder: string) =>
  fingerprintSource(loadConfig(join(folder, 'schema.config.json')));

describe('SQL projects', () => {
  it('builds the items of a classic project, however their paths are spelt', async () => {
    const { model, warnings } = await read({
      'db/Shop.sqlproj': project(`
        <PropertyGroup><Common>..\\Common</Common></PropertyGroup>
        <Import Project="$(MSBuildExtensionsPath)\\SqlTasks.targets" /><Import Project="more.props" />
        <ItemGroup>
          <Build Include="TABLES\\a%20%28old%29.SQL;$(Common)\\**\\*.sql" Exclude="..\\common\\x\\skip.sql" /><Build Include="gone.sql" />
          <Build Include="release.sql" Condition=" ('$(Configuration)' == 'Release' and '$(Platform)' == 'AnyCPU') or !Exists('notes.sql')" /><None Include="notes.sql" /><PostDeploy Include="post.sql" />
          <SqlCmdVariable Include="Name"><DefaultValue>c</DefaultValue></SqlCmdVariable>
        </ItemGroup>`),
      'db/Directory.Build.props': project(
        '<PropertyGroup><DefaultSchema>app</DefaultSchema></PropertyGroup>',
      ),
      'db/more.props': project(
        '<ItemGroup><Build Include="named.sql" /></ItemGroup>',
      ),
      'db/Tables/A (old).sql': `CREATE INDEX ix ON a (id)\nGO\n${table('a')}`,
      'db/named.sql': table('[$(Name)]'),
      'common/x/b.sql': table('dbo.b'),
      ...Object.fromEntries(
        [
          'common/x/skip',
          'db/release',
          'db/notes',
          'db/post',
          'db/unlisted',
        ].map((name) => [`${name}.sql`, 'broken']),
      ),
    });
    expect([
      model.defaultSchema,
      model.tables.map(({ schema, name }) => `${schema}.${name}`),
    ]).toEqual(['app', ['app.a', 'app.c', 'dbo.b']]);
    expect(warnings).toEqual([
      expect.stringMatching(
        /^Shop.sqlproj:\d+:\d+: warning NXS211 The project lists "gone.sql"/,
      ),
    ]);
  });

  it.each([
    [
      'Shop.sqlproj',
      '<Sdk Name="Microsoft.Build.Sql" /><ItemGroup><Build Remove="old\\**" /><None Include="Pre-Deployment\\*.sql" />',
      '',
    ],
    [
      'Shop.csproj',
      '<ItemGroup><Content Remove="old/*.sql" />',
      'Sdk="MSBuild.Sdk.SqlProj/4.0.0"',
    ],
  ])(
    'builds the default items of %s, and no deploy script',
    async (name, content, attributes) => {
      const { model } = await read({
        [`db/${name}`]: project(
          `${content}<PostDeploy Include="deploy\\post.sql" /></ItemGroup>`,
          attributes,
        ),
        'db/deep/A.SQL': table('a'),
        'db/deploy/post.sql': ':r seed.sql\n:r missing.sql',
        ...Object.fromEntries(
          ['old/x', 'bin/x', 'obj/x', 'deploy/seed', 'Pre-Deployment/x'].map(
            (file) => [`db/${file}.sql`, 'broken'],
          ),
        ),
      });
      expect(namesOf(model.tables)).toEqual(['a']);
    },
  );

  it('takes in the same database, and only types from another; and sees every file change', async () => {
    const sdk = (items: string) =>
      project(
        `<ItemGroup>${items}</ItemGroup>`,
        'Sdk="Microsoft.Build.Sql/2.0.0"',
      );
    const folder = folderOf({
      'db/Shop.sqlproj':
        sdk(`<ProjectReference Include="..\\Core\\core.sqlproj" /><ArtifactReference Include="$(DacPacRootPath)\\master.dacpac" />
        <ArtifactReference Include="..\\crm.dacpac"><DatabaseSqlCmdVariable>Crm</DatabaseSqlCmdVariable></ArtifactReference>
        <SqlCmdVariable Include="Crm"><DefaultValue>CrmTest</DefaultValue></SqlCmdVariable>`),
      'db/v.sql':
        ':r ..\\far\\part.inc\nCREATE VIEW v AS SELECT c.id, l.* FROM core c, [$(Crm)].dbo.leads l',
      'far/part.inc': '-- nothing yet',
      'core/core.sqlproj': sdk(
        '<ProjectReference Include="../db/Shop.sqlproj" />',
      ),
      'core/core.sql': table('core'),
      'crm.dacpac': await zipOf({
        'model.xml': dac.model([
          dac.table(
            '[dbo].[leads]',
            dac.column('[dbo].[leads].[won]', '[bit]'),
          ),
        ]),
      }),
    });
    const { model, warnings } = await importProject(folder);
    expect([
      namesOf(model.tables),
      brief(model.views[0]?.columns),
      warnings,
    ]).toEqual([['core'], ['id int', 'won bit?'], []]);

    const seen = new Set([
      await fingerprintOf(folder),
      await fingerprintOf(folder),
    ]);
    const changes = {
      '../far/part.inc': '-- more',
      '../core/new.sql': table('b'),
      '../core/core.sqlproj': sdk(''),
      '../crm.dacpac': await zipOf({ 'model.xml': dac.model([]) }),
    };
    for (const [file, content] of Object.entries(changes)) {
      writeFiles(folder, { [file]: content });
      seen.add(await fingerprintOf(folder));
    }
    expect(seen.size).toBe(5);
  });

  it.each([
    [
      { 'db/a.sqlproj': '<Project>\n<ItemGroup></Project>' },
      {},
      /^a.sqlproj:2:\d+: error NXS104 This is not valid XML/,
    ],
    [
      { 'db/a.sqlproj': '', 'db/x/b.sqlproj': '' },
      {},
      /several sources: a.sqlproj, x\/b.sqlproj/,
    ],
    [
      {},
      { source: { dacpac: 'gone.dacpac' } },
      /NXS103 The source gone.dacpac does not exist/,
    ],
    [
      {},
      { provider: 'postgres', source: { sqlproj: 'a' } },
      /"source.sqlproj" does not apply to postgres/,
    ],
    [{}, { source: { sqlproj: 'a', dacpac: 'b' } }, /takes one of/],
    [{ 'db/a.sql': '' }, {}, /"provider" is missing/],
  ])('refuses %#', async (files, config, message) => {
    await expect(read(files, config)).rejects.toThrow(message);
  });
});

describe('DACPACs', () => {
  const { element, property, script, holds, refers, column, type } = dac;
  const required = property('IsNullable', 'False');
  const key = (name: string, ...rest: string[]) =>
    holds(
      'ColumnSpecifications',
      element(
        'SqlIndexedColumnSpecification',
        '',
        ...rest,
        refers('Column', name),
      ),
    );
  const ELEMENTS = [
    element(
      'SqlPrimaryKeyConstraint',
      '',
      key('[dbo].[l.a]]p].[car]'),
      refers('DefiningTable', '[dbo].[l.a]]p]'),
    ),
    element(
      'SqlCheckConstraint',
      '[dbo].[ck]',
      script('CheckExpressionScript', '[ms]=(2) OR [ms]=(1)'),
      refers('DefiningTable', '[dbo].[l.a]]p]'),
    ),
    element(
      'SqlExtendedProperty',
      '[SqlConstraint].[dbo].[ck].[MS_Description]',
      script('Value', "N'Few.'"),
    ),
    element(
      'SqlIndex',
      '[dbo].[l.a]]p].[ix]',
      script('FilterPredicate', '([ms] IS NOT NULL)'),
      key('[dbo].[l.a]]p].[ms]', property('IsAscending', 'False')),
      refers('IndexedObject', '[dbo].[l.a]]p]'),
    ),
    dac.table(
      '[dbo].[l.a]]p]',
      column(
        '[dbo].[l.a]]p].[car]',
        '[int]',
        required,
        property('IsIdentity', 'True'),
      ),
      column('[dbo].[l.a]]p].[ms]', '[int]'),
      column('[dbo].[l.a]]p].[at]', '[datetime2]'),
      element(
        'SqlComputedColumn',
        '[dbo].[l.a]]p].[sure]',
        script('ExpressionScript', '(isnull([ms],(0)))'),
      ),
      element(
        'SqlComputedColumn',
        '[dbo].[l.a]]p].[label]',
        script('ExpressionScript', '(CONVERT([varchar](12),[car]))'),
        property('IsPersisted', 'True'),
        property('IsPersistedNullable', 'False'),
      ),
    ),
    element(
      'SqlView',
      '[dbo].[best]',
      script(
        'QueryScript',
        '\r\nSELECT car, MIN(ms), CAST(car AS varchar(9)) FROM [l.a]]p] GROUP BY car',
      ),
      holds(
        'Columns',
        ...['car', 'best', 'plate'].map((name) =>
          element('SqlComputedColumn', `[dbo].[best].[${name}]`),
        ),
      ),
    ),
    element(
      'SqlProcedure',
      '[dbo].[p]',
      script('BodyScript', ' SELECT * FROM best'),
      holds(
        'Parameters',
        element(
          'SqlSubroutineParameter',
          '[dbo].[p].[@s]',
          property('IsOutput', 'True'),
          type('Type', '[nvarchar]', property('IsMax', 'True')),
        ),
      ),
    ),
  ];
  const MODEL = dac.model(ELEMENTS);

  it('gives the bytes that its sources give (cases 31 and 32)', async () => {
    const { model } = await read({
      'db/bin/old.dacpac': '',
      'db/Shop.DACPAC': await zipOf({ 'model.xml': MODEL }),
    });
    const sources = await importSql(
      `CREATE TABLE [l.a]]p] (car int IDENTITY PRIMARY KEY, ms int CONSTRAINT ck CHECK (ms IN (1, 2)), at datetime2(0), sure AS ISNULL(ms, 0),
        label AS CAST(car AS varchar(12)) PERSISTED NOT NULL, INDEX ix (ms DESC) WHERE ms IS NOT NULL)
      EXEC sp_addextendedproperty 'MS_Description', 'Few.', 'SCHEMA', 'dbo', 'TABLE', 'l.a]p', 'CONSTRAINT', 'ck'
      CREATE VIEW best (car, best, plate) AS SELECT car, MIN(ms), CAST(car AS varchar(9)) FROM [l.a]]p] GROUP BY car;
      CREATE PROC p @s nvarchar(max) OUT AS select * from best -- all`,
      MSSQL,
    );
    expect(serializeModel(model)).toBe(serializeModel(sources.model));
    expect(brief(model.views[0]?.columns)).toEqual([
      'car int',
      'best int?',
      'plate varchar(9)?',
    ]);
  });

  it('has a fingerprint of its model and deploy scripts alone', async () => {
    const of = async (...zip: Parameters<typeof zipOf>) =>
      fingerprintOf(folderOf({ 'db/a.bacpac': await zipOf(...zip) }));
    const plain = await of({ 'model.xml': MODEL });
    const header =
      '<CustomData Category="Reference" Type="Assembly"><Metadata Name="FileName" Value="C:\\build\\7\\a.dll" /></CustomData>';
    expect(
      await of(
        {
          'Origin.xml': 'built today',
          'model.xml': dac.model(ELEMENTS, header),
        },
        { mtime: new Date(2001, 1), compress: false },
      ),
    ).toBe(plain);
    expect(await of({ 'model.xml': MODEL.replace('(2)', '(3)') })).not.toBe(
      plain,
    );
    expect(
      await of({ 'model.xml': MODEL, 'postdeploy.sql': 'PRINT 1' }),
    ).not.toBe(plain);
  });

  const withSize = (zip: Buffer, size: number) => {
    zip.writeUInt32LE(size, zip.lastIndexOf('PK\x01\x02') + 24);
    return zip;
  };

  it.each<[string, () => Promise<Buffer> | Buffer]>([
    [
      'not a zip file',
      () => Buffer.from('version https://git-lfs.github.com/spec/v1'),
    ],
    [
      'truncated',
      async () => (await zipOf({ 'model.xml': MODEL })).subarray(0, 300),
    ],
    ['no model.xml', () => zipOf({ 'other.xml': '' })],
    ['not a database model', () => zipOf({ 'model.xml': '<html/>' })],
    [
      'unclosed tag',
      () => zipOf({ 'model.xml': MODEL.slice(0, MODEL.indexOf('</Model>')) }),
    ],
    [
      'undefined entity',
      () =>
        zipOf({
          'model.xml':
            '<!DOCTYPE a [<!ENTITY e "x">]><DataSchemaModel>&e;</DataSchemaModel>',
        }),
    ],
    [
      'damaged',
      async () =>
        Buffer.from(
          (await zipOf({ 'model.xml': MODEL }, { compress: false }))
            .toString('latin1')
            .replace('(2)', '(3)'),
          'latin1',
        ),
    ],
    [
      'limit of 1 GiB',
      async () => withSize(await zipOf({ 'model.xml': MODEL }), 2 ** 31),
    ],
    [
      'too many bytes',
      async () => withSize(await zipOf({ 'model.xml': MODEL }), 10),
    ],
  ])('says "%s"', async (cause, make) => {
    await expect(read({ 'db/a.dacpac': await make() })).rejects.toThrow(
      new RegExp(`^a.dacpac:1:1: error NXS104 .*${cause}`),
    );
  });
});
