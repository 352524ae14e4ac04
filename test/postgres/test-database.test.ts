import { createDatabase, query } from '../support/database.js';

test('each test database is empty, apart from the others, and gone once dropped', async () => {
  const [first, second] = await Promise.all([createDatabase(), createDatabase()]);
  await query(first.url, 'CREATE TABLE notes (text text)');

  expect(await query(second.url, "SELECT * FROM pg_tables WHERE schemaname = 'public'")).toEqual([]);

  await Promise.all([first.drop(), second.drop()]);
  await expect(query(first.url, 'SELECT 1')).rejects.toThrow('does not exist');
});
