import { ts } from 'ts-morph';
import type { Sources } from './sources';
import type { Target } from './targets';

/** The compile errors that mention a name of a rule: the uses that no rewrite has reached. */
export function leftoversIn(
  sources: Sources,
  path: string,
  targets: Target[],
): { start: number; message: string; target: Target }[] {
  const byName = new Map(
    targets.flatMap((target) =>
      [target.now?.at(-1), target.old.at(-1)].map(
        (name) => [name, target] as const,
      ),
    ),
  );
  return sources
    .errorsIn(path)
    .flatMap(({ start = 0, length = 0, messageText }) => {
      const text = ts.flattenDiagnosticMessageText(messageText, '\n');
      // A type's own text lists its members, so only a name that is quoted by itself counts.
      const lines = text.split('\n').map((line) => ({
        line: line.trim(),
        target: [
          ...line.matchAll(/(?<=')"?([^'"\s]+)"?(?=')/g),
          ...(
            /the following properties from .*': (.*)/.exec(line)?.[1] ?? ''
          ).matchAll(/([^,\s]+)/g),
        ]
          .map(
            ([, name = '']) =>
              byName.get(name) ?? byName.get(name.split('.').at(-1)),
          )
          .find(Boolean),
      }));
      // Among a query's overloads, the message may lose the name that the code still shows.
      const written =
        sources
          .file(path)
          .text.slice(start, start + length)
          .match(/(?<=['".])[\p{L}\p{N}_$]+(?=['"])/gu) ?? [];
      const { line, target } = lines.findLast((one) => one.target) ?? {
        line: lines[0]?.line,
        target: targets.find(({ old }) =>
          written.some((name) => name === old.at(-1)),
        ),
      };
      return target && line
        ? {
            start,
            message: line.length > 200 ? `${line.slice(0, 200)}…` : line,
            target,
          }
        : [];
    });
}
