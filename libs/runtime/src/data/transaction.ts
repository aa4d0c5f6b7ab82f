import { sql, type Kysely } from 'kysely';

/**
 * Commits if `work` resolves, and rolls back if it rejects. Inside another
 * transaction it takes a savepoint, so that only its own work is undone.
 */
export async function inTransaction<Database, Result>(
  db: Kysely<Database>,
  work: (db: Kysely<Database>) => Promise<Result>,
): Promise<Result> {
  if (!db.isTransaction) {
    return db.transaction().execute(async (transaction) => {
      const result = await work(transaction);
      // If `work` caught a failed statement, COMMIT would roll back in silence.
      await sql`select 1`.execute(transaction);
      return result;
    });
  }
  await sql`savepoint nested`.execute(db);
  try {
    const result = await work(db);
    await sql`release savepoint nested`.execute(db);
    return result;
  } catch (error) {
    await sql`rollback to savepoint nested`.execute(db);
    await sql`release savepoint nested`.execute(db);
    throw error;
  }
}
