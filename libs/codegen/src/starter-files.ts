import type { Layer } from '@nx-schema/config';
import type { GeneratedFile } from './generated-file';

const INDEX = `// This file is yours, like everything outside ./generated.
export * from './generated/index.js';
`;

const APP = `import type { FastifyInstance } from 'fastify';
import { createApp, type AppOptions } from './generated/index.js';

/** The generated API. Add your own routes and plugins to it here. */
export function buildApp(options: AppOptions): FastifyInstance {
  return createApp(options);
}
`;

const MAIN = `import { buildApp } from './app.js';
import { serve } from './generated/index.js';

void serve(buildApp);
`;

/** The user's own files in `src`, which are written once and never again. */
export function starterFilesFor(layer: Layer): GeneratedFile[] {
  if (layer !== 'controllers') return [{ path: 'index.ts', content: INDEX }];
  return [
    { path: 'index.ts', content: `${INDEX}export * from './app.js';\n` },
    { path: 'app.ts', content: APP },
    { path: 'main.ts', content: MAIN },
  ];
}
