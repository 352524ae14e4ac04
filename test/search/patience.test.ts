import { Database, sql, withinPatience } from '#kernel';
import { useServer } from '../support/server.js';

const server = useServer();

test('a slow search starts again among the slow ones, and keeps no quick one waiting', async () => {
  const db = server.app.get(Database);
  let tries = 0;
  let release;
  let begun;
  const hasBegunAgain = new Promise((resolve) => (begun = resolve));
  const slow = withinPatience(db, 'slow', async () => {
    tries++;
    await db.query(sql`SELECT pg_sleep(0.5)`);
    await new Promise((resolve) => begun((release = resolve)));
    return 'slow';
  });
  await hasBegunAgain;
  expect(await withinPatience(db, 'quick', async () => 'quick')).toBe('quick');
  release();
  expect([await slow, tries]).toEqual(['slow', 2]);
});

test('one that outlasts its time is refused by the limit', async () => {
  const db = server.app.get(Database);
  await expect(withinPatience(db, 'endless', () => db.query(sql`SELECT pg_sleep(60)`))).rejects.toMatchObject(
    {
      status: 400,
      message: expect.stringContaining('10 seconds'),
    },
  );
});
