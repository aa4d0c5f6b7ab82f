import { isUtf8 } from 'node:buffer';
import type * as Iconv from 'iconv-lite';

const HIGH_BYTES = /[\x80-\xff]+/g;

/**
 * The one decoder for every file we read. Line ends become `\n`, so that a
 * checkout's settings cannot change the model.
 *
 * @param declared The encoding that the file itself names. It counts only when
 * the bytes are not Unicode, as editors re-save files and leave that line be.
 */
export function decodeText(bytes: Buffer, declared?: string): string {
  return decode(bytes, declared)
    .replace(/^\uFEFF/, '')
    .replace(/\r+\n|\r/g, '\n');
}

function decode(bytes: Buffer, declared: string | undefined): string {
  const wide = wideEncodingOf(bytes);
  if (!wide && isUtf8(bytes)) return bytes.toString('utf8');
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- its tables load only for the rare file that needs them
  const iconv = require('iconv-lite') as typeof Iconv;
  const known =
    wide ?? (declared && iconv.encodingExists(declared) ? declared : undefined);
  if (known) return iconv.decode(bytes, known);
  const western = (part: Buffer): string => iconv.decode(part, 'windows-1252');
  const text = bytes.toString('latin1');
  const runs = text.match(HIGH_BYTES) ?? [];
  const bytesOf = (run: string): Buffer => Buffer.from(run, 'latin1');
  // UTF-8 into which a line from another editor was pasted.
  const isMostlyUtf8 =
    runs.filter((run) => isUtf8(bytesOf(run))).length * 2 > runs.length;
  return isMostlyUtf8
    ? text.replace(HIGH_BYTES, (run) =>
        isUtf8(bytesOf(run)) ? bytesOf(run).toString() : western(bytesOf(run)),
      )
    : western(bytes);
}

/** No Western language has so many accented letters in a row, but any other script read as Windows-1252 does. */
export function looksMisread(text: string): boolean {
  return /[\u00a1-\u00ff]{4}/.test(text);
}

/** Without a mark, UTF-16 shows in the zero byte beside each ASCII letter. */
function wideEncodingOf(bytes: Buffer): string | undefined {
  const first = bytes[0] ?? 0;
  if (bytes.length < 2 || (first > 0 && first < 0xfe && bytes[1] !== 0))
    return undefined;
  const opening = bytes.toString('hex', 0, 4);
  if (opening === 'fffe0000') return 'utf-32le';
  if (opening === '0000feff') return 'utf-32be';
  if (/^(fffe|(?!00)..00)/.test(opening)) return 'utf-16le';
  if (/^(feff|00(?!00))/.test(opening)) return 'utf-16be';
  return undefined;
}
