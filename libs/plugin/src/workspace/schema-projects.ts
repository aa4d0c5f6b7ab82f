import { readFileSync } from 'node:fs';
import { basename, join, posix } from 'node:path';
import {
  CONFIG_FILE,
  decodeText,
  LAYERS,
  MARKER_FILE,
  parseMarker,
  type Layer,
  type ProjectMarker,
} from '@nx-schema/config';
import { CODES, fail, startOf } from '@nx-schema/model';
import { parse } from 'jsonc-parser';

export interface Project {
  name: string;
  /** Relative to the workspace root. */
  root: string;
}

export interface GeneratedProject extends Project, ProjectMarker {}

/** A generated project, with all that it stands on. */
export interface Stack {
  project: GeneratedProject;
  /** The generated projects below it, the nearest first. */
  below: GeneratedProject[];
  database: Project;
}

/** Reads a file of the workspace, from disk or from a generator's tree. */
export type ReadFile = (path: string) => Buffer | null | undefined;

interface Declaration {
  name?: unknown;
  targets?: object;
  scripts?: object;
  nx?: Declaration;
}

export const PROJECT_FILES = `**/{${CONFIG_FILE},${MARKER_FILE}}`;

export function diskReader(workspaceRoot: string): ReadFile {
  return (path) => {
    try {
      return readFileSync(join(workspaceRoot, path));
    } catch {
      return undefined;
    }
  };
}

/** The workspace's database projects and the projects generated from them. */
export class SchemaProjects {
  readonly databases: Project[];
  readonly generated: Project[];
  readonly #read: ReadFile;

  /** @param files Those that match `PROJECT_FILES`. */
  constructor(workspaceRoot: string, files: readonly string[], read: ReadFile) {
    this.#read = read;
    const projectsWith = (fileName: string): Project[] =>
      files
        .filter((file) => posix.basename(file) === fileName)
        .map((file) => posix.dirname(file))
        .sort()
        .map((root) => ({
          root,
          name: this.#declaredName(root) ?? basename(join(workspaceRoot, root)),
        }));
    this.databases = projectsWith(CONFIG_FILE);
    this.generated = projectsWith(MARKER_FILE);
  }

  stackOf(start: Project): Stack {
    const project = this.#withMarker(start);
    const below: GeneratedProject[] = [];
    for (let current = project; ;) {
      const { from, layer, root } = current;
      const wanted: Layer | undefined = LAYERS[LAYERS.indexOf(layer) - 1];
      const found = (wanted ? this.generated : this.databases).find(
        ({ name }) => name === from,
      );
      if (found && !wanted) return { project, below, database: found };
      const next = found && this.#withMarker(found);
      if (!next || next.layer !== wanted) {
        const message = `"from" names ${JSON.stringify(from)}, but there is no ${wanted ?? 'database'} project of that name. Correct it.`;
        fail(
          CODES.projectInvalid,
          message,
          startOf(posix.join(root, MARKER_FILE)),
        );
      }
      below.push(next);
      current = next;
    }
  }

  stacksOn({ root }: Project): Stack[] {
    return this.generated
      .map((project) => this.stackOf(project))
      .filter(({ database }) => database.root === root);
  }

  /** Whether the user gave the project targets beside the inferred ones. */
  hasOwnTargets({ root }: Project): boolean {
    const manifest = this.#declaration(root, 'package.json');
    return (
      Object.keys({
        ...this.#declaration(root, 'project.json').targets,
        ...manifest.nx?.targets,
        ...manifest.scripts,
      }).length > 0
    );
  }

  #withMarker(project: Project): GeneratedProject {
    const file = posix.join(project.root, MARKER_FILE);
    return {
      ...project,
      ...parseMarker(decodeText(this.#read(file) ?? Buffer.alloc(0)), file),
    };
  }

  /** In the order in which Nx itself would choose. */
  #declaredName(root: string): string | undefined {
    const manifest = this.#declaration(root, 'package.json');
    return [
      this.#declaration(root, 'project.json').name,
      manifest.nx?.name,
      manifest.name,
    ].find((name) => typeof name === 'string');
  }

  #declaration(root: string, fileName: string): Declaration {
    const bytes = this.#read(posix.join(root, fileName));
    return (
      (bytes && (parse(decodeText(bytes)) as Declaration | undefined)) ?? {}
    );
  }
}
