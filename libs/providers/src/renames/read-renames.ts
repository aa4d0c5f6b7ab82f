import { dirname } from 'node:path';
import { decodeText, relativePath, type Config } from '@nx-schema/config';
import type { RenameStep } from '@nx-schema/model';
import { globSync } from 'tinyglobby';
import { readParts } from '../mssql/dacpac/archive';
import { findSqlSource } from '../sql-files/find-sql-source';
import { readSql } from '../sql-files/read-sql';
import { upPartOf } from '../sql-files/up-part';
import { renamesInLog } from './refactor-log';
import { renamesIn } from './rename-statements';

/** Every rename that a source records, from its beginning. A server and a snapshot record none. */
export async function readRenames(config: Config): Promise<RenameStep[]> {
  const { source, provider, workspaceRoot } = config;
  if (source.kind === 'sql')
    return findSqlSource(config)
      .source.chains.flatMap(({ files }) => files)
      .flatMap((file) => renamesIn(upPartOf(readSql(file), ';'), provider));
  if (source.kind === 'dacpac') {
    const [file, chunks] = [
      relativePath(workspaceRoot, source.path),
      [] as Buffer[],
    ];
    await readParts(
      source.path,
      file,
      ['refactor.xml'],
      (_name, chunk) => chunk && chunks.push(chunk),
    );
    return chunks.length > 0
      ? renamesInLog(decodeText(Buffer.concat(chunks)), file)
      : [];
  }
  if (source.kind !== 'sqlproj') return [];
  const logs = globSync('**/*.refactorlog', {
    cwd: dirname(source.path),
    ignore: ['bin/**', 'obj/**', '**/node_modules/**'],
    caseSensitiveMatch: false,
    absolute: true,
  });
  return (
    await Promise.all(
      logs
        .sort()
        .map((log) =>
          renamesInLog(readSql(log), relativePath(workspaceRoot, log)),
        ),
    )
  ).flat();
}
