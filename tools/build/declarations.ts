import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, posix } from 'node:path';
import ts from 'typescript';

/** Writes the types of `<name>/api`, and of all that they refer to, to dist/types. */
export function writeDeclarations(): void {
  const written = new Set<string>();

  const write = (module: string): void => {
    if (written.has(module)) return;
    written.add(module);
    const { outputText } = ts.transpileDeclaration(
      readFileSync(`libs/${module}.ts`, 'utf8'),
      { fileName: `${module}.ts` },
    );
    // Our path aliases mean nothing in a user's workspace.
    const text = outputText.replace(
      /from '(?:@nx-schema\/(\w+)|(\.[^']*))'/g,
      (_all, lib: string | undefined, path: string) => {
        const target = lib
          ? `${lib}/src/index`
          : posix.join(posix.dirname(module), path);
        write(target);
        return `from './${posix.relative(posix.dirname(module), target)}'`;
      },
    );
    const file = `dist/types/${module}.d.ts`;
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, text);
  };

  write('api/src/index');
}
