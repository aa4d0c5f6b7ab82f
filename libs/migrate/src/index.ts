export {
  migrate,
  type Finding,
  type Migration,
  type MigrationInput,
} from './migrate';
export { sqlTextsIn, type SqlText } from './sql-texts';

export type { Followed } from './followed';
