import { posix } from 'node:path';
import { diffMarkdown } from '@nx-schema/analysis';
import { parseModel, SNAPSHOT_FOLDER } from '@nx-schema/config';
import { CODES, fail, GENERATED_NOTE, serializeModel } from '@nx-schema/model';
import { logger, type Tree } from '@nx/devkit';
import { compare, ruleSetText } from '../diff/compare';
import { readCommit, type Side } from '../diff/side';
import { commitOf, tagsIn } from '../git/git';
import { refuseForeignFiles } from '../output/owned-folder';
import { showingProgress } from '../output/show-progress';
import { TreeFolder } from '../output/tree-folder';
import { configOf } from '../workspace/current-model';
import { schemaReference } from '../workspace/installation';
import { CHANGELOG_FILE, RULES_FOLDER } from '../workspace/layout';
import { createFile } from './lib/edit-files';
import { existingDatabase } from '../workspace/existing-database';
import { schemaProjectsIn } from './lib/new-project';

/** A snapshot for each tag, rules for each step, and a changelog. Snapshots and rules that exist are the user's. */
export default async function historyGenerator(
  tree: Tree,
  { project, tags: pattern = '*' }: { project?: string; tags?: string },
): Promise<void> {
  const projects = await schemaProjectsIn(tree);
  const database = existingDatabase(projects, project);
  const config = configOf(tree.root, database);
  const folder = new TreeFolder(database.root, tree);
  if (folder.read(CHANGELOG_FILE))
    refuseForeignFiles(folder, [CHANGELOG_FILE], CHANGELOG_FILE);
  const tags = tagsIn(tree.root, pattern);
  if (tags.length === 0)
    fail(
      CODES.sideInvalid,
      `No tag before HEAD matches ${JSON.stringify(pattern)}. Fetch the tags, or correct --tags.`,
    );

  const sections: string[] = [];
  let previous: Side | undefined;
  for (const tag of tags) {
    const name = `${tag.replace(/[^\p{L}\p{N}_.@+-]|^\./gu, encodeURIComponent)}.json`;
    const snapshot = posix.join(database.root, SNAPSHOT_FOLDER, name);
    const stored = tree.read(snapshot, 'utf8');
    const known = stored
      ? {
          model: parseModel(
            stored.replace(/^\uFEFF/, ''),
            snapshot,
            'Remove it.',
          ),
          definitions: [],
          warnings: [],
        }
      : undefined;
    logger.info(`Reading ${tag}`);
    const side = await showingProgress(() =>
      readCommit(
        config,
        commitOf(tree.root, `refs/tags/${tag}`) ?? tag,
        tag,
        known,
      ),
    );
    // A tag from before the schema began.
    if (!previous && side.model.schemas.length === 0) continue;
    createFile(tree, snapshot, serializeModel(side.model));
    if (previous) {
      const { diff, ruleSet } = await compare(
        config,
        projects.stacksOn(database),
        previous,
        side,
        {},
      );
      const rules = posix.join(database.root, RULES_FOLDER);
      createFile(
        tree,
        posix.join(rules, name),
        ruleSetText(ruleSet, schemaReference(tree.root, rules, 'rules')),
      );
      if (diff.changes.length > 0)
        sections.unshift(
          diffMarkdown(
            { from: previous.label, to: tag, changes: diff.changes },
            tag,
          ),
        );
    }
    previous = side;
  }
  folder.write(
    CHANGELOG_FILE,
    [`<!-- ${GENERATED_NOTE} -->\n`, '# Schema changelog\n', ...sections].join(
      '\n',
    ),
  );
}
