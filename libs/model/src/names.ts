export interface QualifiedName {
  schema: string;
  name: string;
}

/** A map key. Unlike `schema.name`, it cannot be forged by a name with a dot. */
export function keyOf({ schema, name }: QualifiedName): string {
  return `${schema}\0${name}`;
}

/** The name as messages show it. */
export function displayName({ schema, name }: QualifiedName): string {
  return `${schema}.${name}`;
}
