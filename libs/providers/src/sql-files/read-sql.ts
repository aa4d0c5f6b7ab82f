import { readFileSync, statSync } from 'node:fs';
import { decodeText } from '@nx-schema/config';
import { inMebibytes, LIMITS } from '@nx-schema/model';

/**
 * Reads a SQL file, or throws with the reason why it cannot be one.
 *
 * @param encodingOf Finds the encoding that the file's opening declares.
 */
export function readSql(
  path: string,
  encodingOf?: (opening: string) => string | undefined,
): string {
  if (statSync(path).size > LIMITS.sqlFileBytes)
    throw new Error(
      `it is larger than ${inMebibytes(LIMITS.sqlFileBytes)}. Script the schema without its rows.`,
    );
  const bytes = readFileSync(path);
  const text = decodeText(
    bytes,
    encodingOf?.(bytes.toString('latin1', 0, 4096)),
  );
  if (text.includes('\0'))
    throw new Error('it is not text. If it is compressed, unpack it.');
  return text;
}
