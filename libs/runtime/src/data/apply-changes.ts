import { keyOf, matches } from './conditions.js';
import type { Context } from './context.js';
import type { Values } from './engine.js';
import { ConcurrencyError } from './errors.js';
import { parentsFirst } from './graph-order.js';
import { readGraph, type Edge, type Node } from './graph.js';
import type { TableMap } from './map.js';
import type { Actor } from './repository.js';
import { ALIAS, Select } from './select.js';
import { Writer } from './writer.js';

/** Saves graphs of marked rows, and tells what each has become. They stay as they are, so that a rollback leaves them true. */
export function applyChanges(
  context: Context,
  graphs: readonly [TableMap, unknown][],
  actor: Actor | undefined,
): Promise<(graph: unknown) => Values | undefined> {
  return context.transaction(async (inner) => {
    const { byObject, nodes } = readGraph(inner, graphs);
    const saving = new Saving(inner, actor);
    const ordered = parentsFirst(nodes);
    const deleted = ordered
      .filter(({ state }) => state === 'deleted')
      .reverse();
    const kept = ordered.filter(({ state }) => state !== 'deleted');

    // Deleting first frees unique values, but a row that may be losing a child has to wait for that.
    const waits = new Set(
      kept.filter(({ state }) => state !== 'added').flatMap(parentTablesOf),
    );
    const late: Node[] = [];
    for (const node of deleted) {
      if (!waits.has(node.table.declared)) await saving.delete(node);
      else {
        late.push(node);
        for (const map of parentTablesOf(node)) waits.add(map);
      }
    }
    for (const node of kept) await saving.save(node);
    for (const node of kept) await saving.closeCycles(node);
    for (const node of late) await saving.delete(node);
    const rows = saving.results(kept);
    return (graph) => rows.get(byObject.get(graph));
  });
}

function parentTablesOf({ table }: Node): TableMap[] {
  return Object.values(table.map.relations ?? {}).flatMap(({ kind, target }) =>
    kind === 'parent' ? [target()] : [],
  );
}

class Saving {
  readonly #context: Context;
  readonly #actor: Actor | undefined;
  readonly #rows = new Map<Node, Values>();
  /** The edges whose parent was not there yet. */
  readonly #open = new Map<Node, Edge[]>();

  constructor(context: Context, actor: Actor | undefined) {
    this.#context = context;
    this.#actor = actor;
  }

  async save(node: Node): Promise<void> {
    if (await this.#isSpared(node)) return;
    const edges = node.parents.filter(
      ({ parent }) => parent.state !== 'deleted',
    );
    const open = edges.filter(
      ({ parent }) => parent.state === 'added' && !this.#rows.has(parent),
    );
    this.#open.set(node, open);
    const filled = {
      ...this.#cleared(node),
      ...(await this.#keysFrom(edges.filter((edge) => !open.includes(edge)))),
    };

    if (node.state === 'added') {
      const [row = {}] = await this.#writer(node).insert([
        { ...node.values, ...filled },
      ]);
      this.#rows.set(node, row);
      return;
    }
    const key = { ...filled, ...node.values };
    // A row that only stands in its parent's list has not moved.
    const moves = (edge: Edge): boolean =>
      edge.isChosen ||
      edge.parent.state === 'added' ||
      node.state === 'modified';
    const stays = edges
      .filter((edge) => !moves(edge))
      .flatMap(({ pairs }) => pairs.map(([own]) => own));
    const moved = Object.entries(filled).filter(
      ([own, value]) =>
        !stays.includes(own) && !isSame(value, node.values[own]),
    );
    const isKey = (property: string): boolean =>
      node.table.key.some((column) => column.property === property);
    const own =
      node.state === 'modified'
        ? Object.entries(node.values).filter(([property]) => !isKey(property))
        : [];
    const changes = Object.fromEntries([
      ...own,
      ...moved.filter(
        ([property]) => !isKey(property) || property in node.values,
      ),
    ]);

    const row =
      Object.keys(changes).length > 0
        ? await this.#writer(node).update({ key }, changes)
        : await this.#read(node, key);
    if (!row) throw new ConcurrencyError();
    this.#rows.set(node, row);
  }

  async closeCycles(node: Node): Promise<void> {
    const open = this.#open.get(node) ?? [];
    if (open.length === 0) return;
    const row = await this.#writer(node).update(
      { key: this.#rows.get(node) ?? {} },
      await this.#keysFrom(open),
    );
    if (row) this.#rows.set(node, row);
  }

  async delete(node: Node): Promise<void> {
    if (await this.#isSpared(node)) return;
    const key = {
      ...(await this.#keysFrom(
        node.parents.filter(({ parent }) => parent.state !== 'added'),
      )),
      ...node.values,
    };
    if (!node.isLink) {
      // Whoever may change one parent must not reach another's children through its list.
      const owner = await this.#keysFrom(
        node.parents.filter(
          ({ isChosen, parent }) => !isChosen && parent.state !== 'added',
        ),
      );
      const by = [...(node.table.map.key ?? []), ...Object.keys(owner)];
      if (
        Object.keys(owner).length > 0 &&
        !(await this.#read(node, { ...key, ...owner }, by))
      )
        throw new ConcurrencyError();
      if (!(await this.#writer(node).delete(key))) throw new ConcurrencyError();
      return;
    }
    // The row in between may have a key of its own, which the graph does not hold.
    const row = await this.#read(node, key, Object.keys(key));
    if (row) await this.#writer(node).delete(row);
  }

  results(kept: Node[]): ReadonlyMap<Node | undefined, Values> {
    const rowsOf = (nodes: Node[]): Values[] =>
      nodes
        .map((node) => this.#rows.get(node))
        .filter((row) => row !== undefined);
    for (const node of kept) {
      const row = this.#rows.get(node) ?? {};
      for (const [name, related] of node.related)
        row[name] = Array.isArray(related)
          ? rowsOf(related)
          : (rowsOf(related ? [related] : [])[0] ?? null);
    }
    return this.#rows;
  }

  async #isSpared(node: Node): Promise<boolean> {
    const { condition, values, table } = node;
    if (
      !condition ||
      (await this.#read(node, { ...values, ...condition }, [
        ...(table.map.key ?? []),
        ...Object.keys(condition),
      ]))
    )
      return false;
    const row = await this.#read(node, values);
    if (row) this.#rows.set(node, row);
    return true;
  }

  /** A parent that is set to null takes its foreign key with it. */
  #cleared({ table, related }: Node): Values {
    const relations = [...related].flatMap(([name, other]) =>
      other === null ? (table.relation(name) ?? []) : [],
    );
    const properties = relations
      .filter(({ kind }) => kind === 'parent')
      .flatMap(({ on }) => Object.keys(on));
    return Object.fromEntries(
      properties
        .filter((property) => table.column(property).nullable)
        .map((property) => [property, null]),
    );
  }

  async #keysFrom(edges: Edge[]): Promise<Values> {
    const keys: Values = {};
    for (const { parent, pairs } of edges) {
      const known = this.#rows.get(parent) ?? {
        ...(await this.#inherited(parent)),
        ...parent.values,
      };
      const row = pairs.every(([, theirs]) => theirs in known)
        ? known
        : await this.#read(parent, known);
      if (!row) throw new ConcurrencyError();
      for (const [own, theirs] of pairs) keys[own] = row[theirs];
    }
    return keys;
  }

  /** The part of a row's key that it leaves to the row above it. */
  #inherited({ table, values, parents }: Node): Promise<Values> {
    const lacks = (own: string): boolean =>
      !(own in values) && table.key.some(({ property }) => property === own);
    return this.#keysFrom(
      parents.filter(({ pairs }) => pairs.some(([own]) => lacks(own))),
    );
  }

  async #read(
    { table }: Node,
    values: Values,
    by?: string[],
  ): Promise<Values | undefined> {
    const key = keyOf(
      table,
      by?.map((property) => table.column(property)) ?? table.key,
      values,
    );
    return (
      await new Select(this.#context, table, {}).rows([
        matches(table, key, ALIAS),
      ])
    )[0];
  }

  #writer({ table }: Node): Writer {
    return new Writer(this.#context, table, this.#actor);
  }
}

function isSame(a: unknown, b: unknown): boolean {
  return JSON.stringify(a) === JSON.stringify(b);
}
