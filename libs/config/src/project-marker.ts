import { parseJsonFile } from './json-file';
import { validateProject } from './validators';

/** The file that makes a folder a generated project. */
export const MARKER_FILE = 'schema.project.json';

/** From the bottom up: each is generated on top of the one before. */
export const LAYERS = [
  'entities',
  'repositories',
  'controllers',
  'client',
] as const;

export type Layer = (typeof LAYERS)[number];

export interface ProjectMarker {
  layer: Layer;
  /** The project below this one: for entities, the database project. */
  from: string;
  /** What other projects import this one as. */
  importPath: string;
}

export function parseMarker(text: string, file: string): ProjectMarker {
  return parseJsonFile<ProjectMarker>(text, file, validateProject).value;
}
