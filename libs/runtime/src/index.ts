// What codegen itself calls, so that an entity's schemas are those that the API checks.
export {
  objectSchemaOf,
  schemaOf,
  type Field,
  type JsonSchema,
} from './http/field';
