// tools/build writes runtime-sources.gen.js from libs/runtime/src.

/** The text of each file, by its path under that folder. */
export const RUNTIME_SOURCES: Record<string, string>;

/** The same for libs/codegen/templates. */
export const TEMPLATE_SOURCES: Record<string, string>;
