import { query } from '../support/database.js';
import { useServer } from '../support/server.js';
import { makeDraft, publish } from '../support/steps.js';

const server = useServer();

test('paging reaches every record while a large total is being repeated', async () => {
  const author = await server.user('Author');
  await publish(author, (await makeDraft(author)).id);
  const copy = (from: number, to: number) =>
    query(
      server.databaseUrl,
      `INSERT INTO records SELECT (jsonb_populate_record(records, jsonb_build_object('id', n::text, 'version_index', n))).*
       FROM records, generate_series(${from}, ${to}) AS n WHERE version_index = 1`,
    );
  await copy(2, 5010);
  expect((await server.anonymous.get('/records?size=10')).hits.total).toBe(5010);

  await copy(5011, 5015);
  const formerlyLast = await server.anonymous.get('/records?size=10&page=501');
  const { hits, links } = await server.anonymous.get(formerlyLast.links.next);
  expect([hits.hits.length, hits.total, links.next]).toEqual([5, 5015, undefined]);
});
