// tools/build compiles the JSON Schemas in schemas/ into validators.gen.js.
import type { Validator } from './schema-errors';

export const validateConfig: Validator;
export const validateEfcpt: Validator;
export const validateModel: Validator;
export const validateProject: Validator;
export const validateRenaming: Validator;

export const validateRules: Validator;
