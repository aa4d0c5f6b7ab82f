import type { ts } from 'ts-morph';
import type { Edit, Sources } from './sources';
import type { Target } from './targets';

/** A name resolves only once those that lead to it do, so they are mended in this order. */
export const STAGES = ['exports', 'tables', 'members', 'calls'] as const;

export type Stage = (typeof STAGES)[number];

export interface Outcome {
  node: ts.Node;
  target: Target;
  /** Absent where it is left for a person. */
  fix?: { stage: Stage; edits: Edit[] };
  reason?: string;
}

export function replace(node: ts.Node, text: string): Edit {
  return { start: node.getStart(), end: node.end, text };
}

export function insert(at: number, text: string): Edit {
  return { start: at, end: at, text };
}

/** One look at the program, and what it finds. */
export class Round {
  readonly checker: ts.TypeChecker;
  readonly outcomes: Outcome[] = [];
  readonly #sources: Sources;

  constructor(sources: Sources) {
    this.#sources = sources;
    this.checker = sources.checker;
  }

  /** What this run has written is in the new names already. */
  concerns(
    target: Target,
    node: ts.Node,
    offset = 0,
    length = node.getWidth(),
  ): boolean {
    return (
      !target.isReused ||
      !this.#sources.isWritten(
        node.getSourceFile(),
        node.getStart() + offset,
        length,
      )
    );
  }

  /** @returns Whether the edits will be made. */
  settle(
    node: ts.Node,
    target: Target,
    stage: Stage,
    fix: Edit[] | string,
  ): boolean {
    const isManual = target.rule.confidence === 'manual' || !target.now;
    if (isManual || typeof fix === 'string')
      this.leave(node, target, isManual ? undefined : (fix as string));
    else this.outcomes.push({ node, target, fix: { stage, edits: fix } });
    return !isManual && typeof fix !== 'string';
  }

  leave(node: ts.Node, target: Target, reason?: string): void {
    this.outcomes.push({ node, target, reason });
  }
}
