/** The entities' file that holds what the config's types need, and its export. */
export const CUSTOM_TYPES = { file: 'custom-types', namespace: 'customTypes' };

/** The part of a custom type that is imported. */
export const LEADING_NAME = /^[\p{L}_$][\p{L}\p{N}_$]*/u;
