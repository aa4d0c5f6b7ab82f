import { tokenize } from './lexer';
import { SourceText } from './source-text';

/** The parts of a name that is given as a string. */
export function partsIn(text: string): string[] {
  return (
    text
      .match(/\[(?:[^\]]|\]\])*\]|"(?:[^"]|"")*"|[^.]+/g)
      ?.map((part) =>
        /^["[]/.test(part)
          ? (tokenize(new SourceText(part, ''))[0]?.value ?? '')
          : part.trim(),
      ) ?? []
  );
}
