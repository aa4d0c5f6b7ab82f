import { EXTENSION_FOLDER } from '@nx-schema/config';

/** Where things are, relative to their project's root. */
export const GENERATED_FOLDER = 'src/generated';
export const ANALYSIS_FOLDER = '.schema';
export const RULES_FOLDER = 'rules';
export const CHANGELOG_FILE = 'docs/CHANGELOG.md';
export const BUNDLE_FILE = 'dist/main.mjs';
export const FINGERPRINT_FILE = `${ANALYSIS_FOLDER}/fingerprint`;

export const ANALYSIS_FILES = {
  model: `${ANALYSIS_FOLDER}/model.json`,
  positions: `${ANALYSIS_FOLDER}/positions.json`,
  diagnostics: `${ANALYSIS_FOLDER}/diagnostics.json`,
  patterns: `${ANALYSIS_FOLDER}/patterns.json`,
  /** A generated project has this one too. */
  inputs: `${ANALYSIS_FOLDER}/resolved-inputs.json`,
  /** What the model was read from, so that `nx sync` can trust it. */
  stamp: `${ANALYSIS_FOLDER}/stamp`,
};

export const VALIDATION_FILES = {
  json: `${ANALYSIS_FOLDER}/validation.json`,
  sarif: `${ANALYSIS_FOLDER}/validation.sarif`,
};

export const USAGE_FILES = {
  json: `${ANALYSIS_FOLDER}/usages.json`,
  sarif: `${ANALYSIS_FOLDER}/usages.sarif`,
};

export const DIFF_FILES = {
  json: `${ANALYSIS_FOLDER}/diff.json`,
  markdown: `${ANALYSIS_FOLDER}/diff.md`,
  rules: `${ANALYSIS_FOLDER}/rules.json`,
};

export const DOCS = { markdown: 'docs/SCHEMA.md', site: 'docs/site' };

/** Where an entities project keeps the user's own classes, from the workspace root. */
export function extensionFolderOf({ root }: { root: string }): string {
  return `${root}/src/${EXTENSION_FOLDER}`;
}

/** From the workspace root. Anything in it may be deleted. */
export const CACHE_FOLDER = 'node_modules/.cache/nx-schema';
