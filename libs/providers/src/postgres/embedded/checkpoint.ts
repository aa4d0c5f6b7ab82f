import {
  mkdirSync,
  readFileSync,
  renameSync,
  rm,
  writeFileSync,
} from 'node:fs';
import { dirname } from 'node:path';
import { deserialize, serialize } from 'node:v8';
import { crc32 } from 'node:zlib';
import type { PGlite } from '@electric-sql/pglite';
import { fingerprint, holdsPassword } from '@nx-schema/model';
import type { Script } from '../script/read-scripts';
import type { Load } from './load';

export type LoadState = Omit<Load, 'engine'>;

/** The database after the first scripts of a history, so that only the later ones have to run. */
export interface Checkpoint {
  key: string;
  scripts: number;
  state: LoadState;
  data: Uint8Array;
}

/** A checksum, and the length of what comes before the data. */
const PREFIX_BYTES = 8;

/** What a restart would lose, and what no cache may hold. */
const NOT_TO_KEEP = /\bunlogged\b|\bpassword\s+e?'/i;

/** How many scripts a checkpoint can stand for. The last is left out, as it is the one that is being edited. */
export function keepableCount([chain = [], ...others]: Script[][]): number {
  if (others.length > 0) return 0;
  const first = chain.findIndex(({ statements }) =>
    statements.some(({ sql }) => NOT_TO_KEEP.test(sql) || holdsPassword(sql)),
  );
  return first >= 0 ? first : Math.max(chain.length - 1, 0);
}

/** @param settings All else that the database depends on. */
export function keyOf(scripts: Script[], settings: unknown): string {
  return fingerprint(
    [settings, ...scripts].map((part) => JSON.stringify(part)),
  );
}

/** Gives nothing for a file that is missing or damaged. */
export function readCheckpoint(file: string): Checkpoint | undefined {
  try {
    const bytes = readFileSync(file);
    if (bytes.readUInt32BE() !== crc32(bytes.subarray(PREFIX_BYTES)))
      return undefined;
    const end = PREFIX_BYTES + bytes.readUInt32BE(4);
    return {
      ...(deserialize(bytes.subarray(PREFIX_BYTES, end)) as Omit<
        Checkpoint,
        'data'
      >),
      data: bytes.subarray(end),
    };
  } catch {
    return undefined;
  }
}

export async function writeCheckpoint(
  file: string,
  db: PGlite,
  checkpoint: Omit<Checkpoint, 'data'>,
): Promise<void> {
  await db.exec('CHECKPOINT');
  const data = new Uint8Array(
    await (await db.dumpDataDir('none')).arrayBuffer(),
  );
  const head = serialize(checkpoint);
  const prefix = Buffer.alloc(PREFIX_BYTES);
  prefix.writeUInt32BE(crc32(data, crc32(head)));
  prefix.writeUInt32BE(head.length, 4);
  // One name for every run, so that a killed one leaves no litter. Two that mix their bytes fail the checksum.
  const temporary = `${file}.tmp`;
  try {
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(temporary, Buffer.concat([prefix, head]), { mode: 0o600 });
    writeFileSync(temporary, data, { flag: 'a' });
    renameSync(temporary, file);
  } catch {
    // Without it, the next run is only slower.
    rm(temporary, { force: true }, () => undefined);
  }
}
