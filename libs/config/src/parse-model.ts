import { CODES, fail, messageOf, startOf, type Model } from '@nx-schema/model';
import { explain } from './schema-errors';
import { validateModel } from './validators';

/** Reads the text of a model file, and checks it against the model's schema. */
export function parseModel(
  text: string,
  file: string,
  advice = 'Run the analyse target again.',
): Model {
  const refuse = (cause: string): never =>
    fail(
      CODES.modelInvalid,
      `This is not a model that we can read. ${cause} ${advice}`,
      startOf(file),
    );

  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch (thrown) {
    refuse(`${messageOf(thrown)}.`);
  }
  const version = (value as { formatVersion?: unknown } | null)?.formatVersion;
  if (typeof version === 'number' && version > 1)
    fail(
      CODES.modelInvalid,
      `This model has format ${version}, from a later release. Upgrade the plugin.`,
      startOf(file),
    );
  const [violation] = validateModel(value);
  return violation ? refuse(explain(violation).message) : (value as Model);
}
