import { diffModels, type Diff } from '@nx-schema/analysis';
import {
  createCustomPlan,
  deriveRules,
  type DerivedRule,
} from '@nx-schema/codegen';
import {
  loadCustomisation,
  relativePath,
  type Config,
  type Generation,
  type RuleSet,
} from '@nx-schema/config';
import { fingerprint, SchemaError, type Model } from '@nx-schema/model';
import type { Rendering } from '../workspace/render-stack';
import type { Stack } from '../workspace/schema-projects';
import { historiesOf, parseRenameMap } from './evidence';
import type { Side } from './side';

export interface RenameOptions {
  renameMap?: string[];
  acceptGuesses?: boolean;
}

export interface Comparison {
  diff: Diff;
  derived: DerivedRule[];
  ruleSet: RuleSet;
  /** Of the later side. */
  rendering: Rendering;
}

export async function compare(
  config: Config,
  stacks: Stack[],
  from: Side,
  to: Side,
  { renameMap = [], acceptGuesses }: RenameOptions,
): Promise<Comparison> {
  const diff = diffModels(comparable(from, to), comparable(to, from), {
    given: parseRenameMap(renameMap),
    configured: Object.entries(config.generation.renames),
    histories: historiesOf(config.workspaceRoot, from, to),
    acceptsGuesses: acceptGuesses,
  });
  const customisation = await loadCustomisation(config);
  const planOf = async ({
    model,
    generation,
  }: Side): Promise<Rendering['plan']> => {
    const attempt = (
      settings: Partial<Generation>,
    ): ReturnType<typeof createCustomPlan> =>
      createCustomPlan(
        model,
        { ...generation, versions: {}, ...settings },
        customisation,
      );
    // Today's settings may name what the schema of another day lacks. These two rename nothing.
    return attempt({}).catch((thrown: unknown) =>
      thrown instanceof SchemaError
        ? attempt({ objects: {}, types: {} })
        : Promise.reject(thrown as Error),
    );
  };
  const [before, after] = [await planOf(from), await planOf(to)];
  const layers = stacks.map(({ project }): [string, string] => [
    project.layer,
    project.importPath,
  ]);
  const derived = deriveRules(
    before,
    after,
    diff,
    Object.fromEntries(layers.reverse()),
  );
  return {
    diff,
    derived,
    ruleSet: {
      formatVersion: 1,
      from: from.label,
      to: to.label,
      base: `${relativePath(config.workspaceRoot, config.projectRoot)}@${fingerprint([JSON.stringify(from.model)]).slice(0, 12)}`,
      rules: derived.filter(({ isProbe }) => !isProbe).map(({ rule }) => rule),
    },
    rendering: { plan: after, customisation },
  };
}

/** Only files have annotations, so against a server or a package they are no difference. */
function comparable({ model, kind }: Side, other: Side): Model {
  const [hasFiles, otherHas] = [kind, other.kind].map(
    (one) => one === 'sql' || one === 'sqlproj',
  );
  const isDeployed = (one: Side['kind']): boolean =>
    one === 'connection' || one === 'dacpac';
  if (!(hasFiles && isDeployed(other.kind)) && !(otherHas && isDeployed(kind)))
    return model;
  const dropped = ['comment', 'category', 'suppress'];
  return JSON.parse(
    JSON.stringify(model, (key, value: unknown) =>
      dropped.includes(key) ? undefined : value,
    ),
  ) as Model;
}

/** One rule to a line, so that a review can read them. */
export function ruleSetText(
  { rules, ...head }: RuleSet,
  schema: string,
): string {
  const opening = JSON.stringify({ $schema: schema, ...head }, null, 2).slice(
    0,
    -2,
  );
  return `${opening},\n  "rules": [${rules.map((rule) => `\n    ${JSON.stringify(rule)}`).join()}\n  ]\n}\n`;
}
