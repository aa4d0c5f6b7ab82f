import type { Config } from '@nx-schema/config';
import { CODES, fail, refuseErrors } from '@nx-schema/model';
import type { FileReader, Provider, Saw } from '../provider';
import { faultOf, locate } from './live/connect';
import { greet } from './live/greet';
import { SourceLoader, type Purpose } from './load-source';
import { buildModel } from './model/build-model';

async function fingerprintOf(
  config: Config,
  purpose: Purpose,
  saw?: Saw,
): Promise<string> {
  const loader = new SourceLoader(config, purpose, saw);
  await loader.load();
  return loader.fingerprint;
}

const files: FileReader = {
  async read(config) {
    const loader = new SourceLoader(config, 'import');
    const catalog = await loader.load();
    const { diagnostics } = loader;
    // A statement that could not be parsed makes later ones fail, which is no news.
    const hasSyntaxErrors = diagnostics.some(
      ({ code }) => code === CODES.syntaxError,
    );
    refuseErrors(
      diagnostics.filter(
        ({ code }) => !hasSyntaxErrors || code !== CODES.statementFailed,
      ),
    );
    try {
      const built = buildModel(catalog, config.declarations, diagnostics);
      refuseErrors(diagnostics);
      return { ...built, warnings: diagnostics };
    } catch (thrown) {
      if (!(thrown instanceof RangeError)) throw thrown;
      return fail(
        CODES.syntaxError,
        'A default, a check or a computed column is nested too deeply to be read. Simplify it.',
      );
    }
  },
  fingerprint: (config, saw) => fingerprintOf(config, 'fingerprint', saw),
  fingerprintStatements: (config) => fingerprintOf(config, 'statements'),
};

export const mssqlProvider: Provider = {
  files,
  server: { locate, greet, faultOf },
};
