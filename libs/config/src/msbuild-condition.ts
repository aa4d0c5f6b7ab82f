import { findPath } from './find-path';

const TOKENS = /'[^']*'|[=!]=|[()!]|[^\s()!=']+/g;

/**
 * Whether a `Condition` holds, once its properties are filled in. One that is
 * not set is empty, and what is not understood counts as true.
 */
export function holds(condition: string, folder: string): boolean {
  const tokens = condition.replace(/\$\(\w+\)/g, '').match(TOKENS) ?? [];
  const accept = (token: string): boolean =>
    tokens[0]?.toLowerCase() === token && tokens.shift() !== undefined;
  const text = (): string => (tokens.shift() ?? '').replace(/^'|'$/g, '');

  const term = (): boolean => {
    if (accept('!')) return !term();
    const isExists = accept('exists');
    if (accept('(')) {
      const inner = isExists
        ? findPath(folder, text()) !== undefined
        : either();
      accept(')');
      return inner;
    }
    const left = text().toLowerCase();
    if (accept('==')) return left === text().toLowerCase();
    return accept('!=') ? left !== text().toLowerCase() : left !== 'false';
  };
  const both = (): boolean => [term(), !accept('and') || both()].every(Boolean);
  const either = (): boolean =>
    [both(), accept('or') && either()].some(Boolean);

  const result = either();
  return tokens.length > 0 || result;
}
