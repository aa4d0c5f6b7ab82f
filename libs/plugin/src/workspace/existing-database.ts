import { CODES, fail } from '@nx-schema/model';
import type { Project, SchemaProjects } from './schema-projects';

/** The one that is named, else the only one, else `db`. */
export function findDatabase(
  { databases }: SchemaProjects,
  wanted: string | undefined,
): Project | undefined {
  return wanted === undefined && databases.length === 1
    ? databases[0]
    : databases.find(({ name }) => name === (wanted ?? 'db'));
}

export function existingDatabase(
  projects: SchemaProjects,
  wanted: string | undefined,
): Project {
  const names = projects.databases.map(({ name }) => name).join(', ');
  return (
    findDatabase(projects, wanted) ??
    fail(
      CODES.projectInvalid,
      names
        ? `There is no database project ${wanted ?? 'db'}. Give --project one of ${names}.`
        : 'There is no database project. Run the database generator first.',
    )
  );
}
