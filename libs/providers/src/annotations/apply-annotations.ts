import {
  CODES,
  displayName,
  warning,
  type Annotated,
  type Column,
  type Diagnostic,
  type Position,
  type QualifiedName,
  type Trigger,
} from '@nx-schema/model';
import type { Annotations } from './read-annotations';

type Subject = QualifiedName &
  Annotated & { columns?: Column[]; triggers?: Trigger[] };

/** A description that the database itself holds wins, so that every source of it agrees. */
export function applyAnnotations(
  subject: Subject,
  annotations: Annotations,
  position: Position,
): Diagnostic[] {
  const { category, description, suppress, unknownTags } = annotations;
  subject.category = category;
  subject.comment ??= description;
  subject.suppress =
    suppress.length > 0 ? [...new Set(suppress)].sort() : undefined;

  // A routine's header lists its parameters, which look like tags.
  const faults = subject.columns
    ? unknownTags.map(
        (tag) =>
          `@${tag} is not one of @category, @description, @column, @trigger and @suppress`,
      )
    : [];
  for (const kind of ['columns', 'triggers'] as const) {
    const members: { name: string; comment?: string }[] = subject[kind] ?? [];
    for (const [name, text] of annotations[kind]) {
      const member =
        members.find((other) => other.name === name) ??
        members.find(
          (other) => other.name.toLowerCase() === name.toLowerCase(),
        );
      if (member) member.comment ??= text || undefined;
      else faults.push(`"${name}" is not among its ${kind}`);
    }
  }
  return faults.map((fault) =>
    warning(
      CODES.annotationIgnored,
      `An annotation of ${displayName(subject)} is ignored: ${fault}. Correct or remove it.`,
      position,
    ),
  );
}
