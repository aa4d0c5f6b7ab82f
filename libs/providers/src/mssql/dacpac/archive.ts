import { crc32 } from 'node:zlib';
import {
  CODES,
  fail,
  LIMITS,
  messageOf,
  SchemaError,
  startOf,
} from '@nx-schema/model';
import type { Entry, ZipFile } from 'yauzl';

/**
 * Streams some parts of a package, in the order asked for. Any fault in it
 * ends in one clear error, so that no caller meets half a model.
 *
 * @param onChunk Called with no chunk at the end of each part.
 */
export async function readParts(
  path: string,
  file: string,
  names: string[],
  onChunk: (name: string, chunk?: Buffer) => void,
): Promise<void> {
  const { openPromise } = await import('yauzl');
  let zip: ZipFile | undefined;
  try {
    zip = await openPromise(path, { autoClose: false });
    const entries = new Map<string, Entry>();
    for await (const entry of zip.eachEntry())
      entries.set(entry.fileName.toLowerCase(), entry);
    if (!entries.has('model.xml')) throw new Error('it holds no model.xml');

    for (const name of names) {
      const entry = entries.get(name);
      if (!entry) continue;
      // The reader stops at the stated size, so a false one cannot get past this.
      if (entry.uncompressedSize > LIMITS.packagePartBytes)
        throw new Error(`its ${name} unpacks to more than the limit of 1 GiB`);
      if (
        entry.uncompressedSize >
        Math.max(
          LIMITS.expansionBytes,
          entry.compressedSize * LIMITS.packageRatio,
        )
      )
        throw new Error(
          `its ${name} unpacks to more than the limit of ${LIMITS.packageRatio} times its size`,
        );
      let checksum = 0;
      for await (const chunk of await zip.openReadStreamPromise(entry)) {
        checksum = crc32(chunk as Buffer, checksum);
        onChunk(name, chunk as Buffer);
      }
      if (checksum !== entry.crc32) throw new Error(`its ${name} is damaged`);
      onChunk(name);
    }
  } catch (thrown) {
    if (thrown instanceof SchemaError) throw thrown;
    fail(
      CODES.sourceUnreadable,
      `This is not a DACPAC that can be read: ${messageOf(thrown).replace(/\.$/, '')}. Build or export it again.`,
      startOf(file),
    );
  } finally {
    zip?.close();
  }
}
