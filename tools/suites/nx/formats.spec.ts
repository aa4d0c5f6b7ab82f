import { cpSync, readFileSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { loadConfig, parseModel, readRuleSets } from '@nx-schema/config';
import { serializeModel } from '@nx-schema/model';
import { generateCode, importProject, tempFolder } from '@nx-schema/testing';
import { readLedger } from '../../../libs/plugin/src/migration/ledger';
import { readBaseline } from '../../../libs/plugin/src/workspace/baseline';

// These files are what users have stored. Never edit them: a later format gets a folder of its own.
const folder = tempFolder({ 'nx.json': {} });
cpSync(join(__dirname, '../../formats/1'), folder, { recursive: true });
// Under its own name, Nx would take the folder for a project.
renameSync(join(folder, 'config.json'), join(folder, 'schema.config.json'));
const text = (file: string) => readFileSync(join(folder, file), 'utf8');

describe('format 1', () => {
  it.each(['model.json', 'snapshots/v1.json'])('opens %s whole', (file) => {
    const model = parseModel(text(file), file);
    expect(serializeModel(model)).toBe(text(file));
    expect(generateCode(model).typeErrors()).toEqual([]);
  });

  it('opens a config, whose settings still give the same names and types', async () => {
    const { generation } = loadConfig(join(folder, 'schema.config.json'));
    const { model } = await importProject(folder);
    const code = Object.values(
      generateCode(model, generation, { entitiesOnly: true }).files,
    ).join();
    expect(code).toMatch(
      /interface Buyer \{[^}]*emailAddress: string;[^}]*createdAt: Date;/,
    );
    expect(code).not.toContain('interface Tag ');
  });

  it('opens rules, a ledger and a baseline', () => {
    expect(readRuleSets(join(folder, 'rules.json'), folder)).toMatchObject([
      JSON.parse(text('rules.json')),
    ]);
    expect(JSON.parse(text('schema.migrations.json'))).toEqual({
      formatVersion: 1,
      ...readLedger(folder),
    });
    expect(
      readBaseline(loadConfig(join(folder, 'schema.config.json'))).size,
    ).toBe(JSON.parse(text('accepted.json')).findings.length);
  });
});
