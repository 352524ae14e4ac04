import { Log } from '#kernel';
import { openDatabase } from '../../apps/api/src/data-source.js';
import { createDatabase } from '../support/database.js';

test('the migrations make the very schema that the entities describe', async () => {
  const { url, drop } = await createDatabase();
  const { source } = await openDatabase(url, new Log('error'));
  const missing = async () =>
    (await source.driver.createSchemaBuilder().log()).upQueries.map(({ query }) => query);
  try {
    expect(await missing()).toEqual([]);
    const tables = await source.query(
      `SELECT tablename FROM pg_tables WHERE schemaname = 'public' AND tablename <> 'migrations'`,
    );
    expect(tables.map(({ tablename }) => tablename).sort()).toEqual(
      source.entityMetadatas.map(({ tableName }) => tableName).sort(),
    );

    await source.query('ALTER TABLE drafts DROP COLUMN title');
    expect(await missing()).toEqual([expect.stringContaining('"title"')]);
  } finally {
    await source.destroy();
    await drop();
  }
});
