/* eslint-disable @typescript-eslint/no-require-imports -- each is large, and a command needs few of them */
import type { SchemaViolation, Validator } from './schema-errors';

/** What tools/build compiles from a JSON Schema in schemas/. */
interface Compiled {
  validate: ((data: unknown) => boolean) & {
    errors?: SchemaViolation[] | null;
  };
}

function lazy(load: () => unknown): Validator {
  let compiled: Compiled | undefined;
  return (data) => {
    const { validate } = (compiled ??= load() as Compiled);
    return validate(data) ? [] : (validate.errors ?? []);
  };
}

export const validateConfig = lazy(() => require('./validate-config.gen.cjs'));
export const validateEfcpt = lazy(() => require('./validate-efcpt.gen.cjs'));
export const validateModel = lazy(() => require('./validate-model.gen.cjs'));
export const validateProject = lazy(() =>
  require('./validate-project.gen.cjs'),
);
export const validateRenaming = lazy(() =>
  require('./validate-renaming.gen.cjs'),
);
export const validateRules = lazy(() => require('./validate-rules.gen.cjs'));
