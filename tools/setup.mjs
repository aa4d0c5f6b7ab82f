// Installs and builds, so that every npm script works on a fresh clone. It is
// plain JavaScript because it runs before anything that could compile it exists.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';

const STAMP = 'node_modules/.installed-from';

/**
 * @param {string} command
 * @returns {void}
 */
function run(command) {
  const { status } = spawnSync(command, { shell: true, stdio: 'inherit' });
  if (status !== 0) process.exit(status ?? 1);
}

const lock = createHash('sha256')
  .update(readFileSync('package-lock.json'))
  .digest('hex');

if (!existsSync(STAMP) || readFileSync(STAMP, 'utf8') !== lock) {
  // No dependency needs its install script, and ours is the build below.
  run('npm ci --include=dev --ignore-scripts --no-audit --no-fund');
  writeFileSync(STAMP, lock);
}
run('npm run --silent prepare');
