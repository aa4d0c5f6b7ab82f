import { isUtf8 } from 'node:buffer';
import type * as Iconv from 'iconv-lite';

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
  const legacy =
    declared && iconv.encodingExists(declared) ? declared : 'windows-1252';
  return iconv.decode(bytes, wide ?? legacy);
}

/** Without a mark, UTF-16 shows in the zero byte beside each ASCII letter. */
function wideEncodingOf(bytes: Buffer): string | undefined {
  if (bytes.length < 2) return undefined;
  const opening = bytes.toString('hex', 0, 4);
  if (opening === 'fffe0000') return 'utf-32le';
  if (opening === '0000feff') return 'utf-32be';
  if (/^(fffe|(?!00)..00)/.test(opening)) return 'utf-16le';
  if (/^(feff|00(?!00))/.test(opening)) return 'utf-16be';
  return undefined;
}
