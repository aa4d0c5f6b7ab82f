import { block, fitsWidth, indent, union } from './layout';
import { docComment } from './text';

/** One member of a type, laid out. Templates see these too. */
export interface MemberView {
  /** As it stands in the code. */
  name: string;
  comment?: string;
  /** JSDoc tags, each whole. */
  tags?: string[];
  optional: boolean;
  type: string;
  /** What follows the colon: a space and the type, or the type on lines of its own. */
  wrappedType: string;
}

export interface DeclarationView {
  name: string;
  comment: string;
  tags?: string[];
  members: MemberView[];
}

export function memberView(
  name: string,
  types: string[],
  optional = false,
  comment?: string,
  tags?: string[],
): MemberView {
  const type = types.join(' | ');
  const head = name + (optional ? '?:' : ':');
  const isOneLine =
    types.length === 1 || fitsWidth(head.length + type.length + ' ;'.length, 1);
  return {
    name,
    comment,
    tags,
    optional,
    type,
    wrappedType: isOneLine ? ` ${type}` : after(head, union(head, types, 1)),
  };
}

/** The rest of a statement or a member, without its last sign. */
export function after(head: string, lines: string[]): string {
  return lines.join('\n').slice(head.length, -1);
}

export function memberLines({
  name,
  comment,
  tags,
  optional,
  wrappedType,
}: MemberView): string[] {
  return [
    ...docComment(comment, tags),
    ...`${name}${optional ? '?' : ''}:${wrappedType};`.split('\n'),
  ];
}

export function printDeclaration({
  comment,
  name,
  members,
  tags,
}: DeclarationView): string {
  if (members.length === 0)
    return declaration(comment, name, [], tags).join('\n');
  // The bulk of all that is generated, so it makes no lists for a plain member.
  const lines = members.map((member) =>
    member.comment || member.tags?.length || isWrapped(member)
      ? indent(memberLines(member)).join('\n')
      : `  ${member.name}${member.optional ? '?: ' : ': '}${member.type};`,
  );
  return [
    ...docComment(comment, tags),
    `export interface ${name} {`,
    lines.join('\n'),
    '}',
  ].join('\n');
}

function isWrapped({ type, wrappedType }: MemberView): boolean {
  return wrappedType.length > type.length + ' '.length;
}

/** An empty interface would accept any value, so no members means a record. */
export function declaration(
  comment: string,
  name: string,
  members: string[],
  tags?: string[],
): string[] {
  const type =
    members.length > 0
      ? block(`export interface ${name} `, members)
      : [`export type ${name} = Record<string, never>;`];
  return [...docComment(comment, tags), ...type];
}
