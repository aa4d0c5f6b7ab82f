import { writeFileSync } from 'node:fs';
import { modelSchema } from './model-schema';

writeFileSync(
  'schemas/model.schema.json',
  JSON.stringify(modelSchema(), null, 2),
);
