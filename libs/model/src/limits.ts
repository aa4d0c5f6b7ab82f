const MIB = 2 ** 20;

/** Far above what real projects bring. docs/configuration.md states them. */
export const LIMITS = {
  /** Just under the longest string that Node can hold. */
  sqlFileBytes: 500 * MIB,
  settingsFileBytes: 32 * MIB,
  /** Of JSON, of XML, and of files that include files. */
  depth: 200,
  /** What a source gains through variables, and through files that are included more than once. */
  expansionBytes: 16 * MIB,
  /** The value of one variable or property. */
  valueBytes: MIB,
  /** AdventureWorks takes 1.5 MiB. A BACPAC's rows are never unpacked. */
  packagePartBytes: 1024 * MIB,
  /** Real models unpack to 20 or 40 times their size. It counts only past `expansionBytes`. */
  packageRatio: 200,
} as const;

export function inMebibytes(bytes: number): string {
  return `${bytes / MIB} MiB`;
}
