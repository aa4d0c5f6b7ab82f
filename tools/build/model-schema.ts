import { createGenerator } from 'ts-json-schema-generator';

/** The model's JSON Schema, derived from its types so that the two agree. */
export function modelSchema(): object {
  const generator = createGenerator({
    path: 'libs/model/src/model.ts',
    skipTypeCheck: true,
    topRef: false,
    sortProps: false,
  });
  return {
    title: 'nx-schema model, format 1',
    ...generator.createSchema('Model'),
  };
}
