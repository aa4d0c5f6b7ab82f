import { relative } from 'node:path';
import fc from 'fast-check';
import { relativePath } from './paths';

it('gives the way that Node gives, however untidy the paths', () => {
  const path = fc
    .array(fc.constantFrom('/', '/', 'a', 'b', '.', '..', '\\'), {
      maxLength: 7,
    })
    .map((parts) => parts.join(''));
  fc.assert(
    fc.property(path, path, (from, rest) => {
      expect(relativePath(from, from + rest)).toBe(relative(from, from + rest));
    }),
    { seed: 1, numRuns: 5000 },
  );
});
