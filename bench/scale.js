import assert from 'node:assert/strict';
import { performance } from 'node:perf_hooks';
import { changingBody, openEdits } from './support/drafts.js';
import { compare, count, milliseconds } from './support/report.js';
import {
  COMMON_WORD,
  RARE_NAME,
  RARE_RECORDS,
  RARE_WORD,
  rareDoi,
  startRepository,
} from './support/repository.js';
import { interleave } from './support/sampling.js';

const PAGE = 10;

/** The latency of a GET whose answer `verify` accepts. */
async function read(client, path, verify) {
  const { ms, bytes } = await client.send('GET', path);
  verify(JSON.parse(bytes));
  return ms;
}

function page(client, path, fits) {
  return read(client, `${path}&size=${PAGE}`, ({ hits: { hits } }) => {
    assert.equal(hits.filter(fits).length, PAGE, `${path} must give a full page of matches.`);
  });
}

const having = (word) => (hit) => hit.metadata.keyword === word;

function lookUp({ depositor, sought }, q) {
  return read(depositor, `/records?q=${encodeURIComponent(q)}`, ({ hits }) => {
    assert.deepEqual(
      hits.hits.map(({ id }) => id),
      [sought.id],
    );
  });
}

/** A page with its facets, beside counting the hits. A ranked search reuses no count. */
async function commonWord({ depositor, db }, seconds) {
  let total;
  const countHits = async () => {
    const start = performance.now();
    const { rows } = await db.query(
      'SELECT count(*)::int AS total FROM records WHERE search @@ $1::tsquery AND is_latest AND is_public',
      [COMMON_WORD],
    );
    total = rows[0].total;
    return performance.now() - start;
  };
  const search = (q) =>
    read(depositor, `/records?size=${PAGE}&q=${q}`, ({ hits, aggregations }) => {
      assert.equal(hits.hits.filter(having(COMMON_WORD)).length, PAGE);
      const counted = aggregations.access_status.buckets.reduce((sum, { doc_count }) => sum + doc_count, 0);
      assert.deepEqual([hits.total, counted], [total, total]);
    });
  // Left to itself, the planner may read the whole table, which would flatter the search.
  await db.query('SET enable_seqscan = off');
  await countHits();
  const [fresh, bare] = await interleave([() => search(COMMON_WORD), countHits], {
    warmUp: 20,
    rounds: 200,
    seconds,
  });
  return compare('a word in a tenth with facets, beside a count of its hits', fresh, bare, milliseconds, {
    atMost: 3,
  });
}

export async function measure(context) {
  const { policy, records, quick } = context;
  const bodies = records.map((record) => changingBody(record, policy));
  const sides = [];
  for (const size of quick ? [3000, 300] : [100_000, 10_000]) {
    const repository = await startRepository(context, size);
    const [edit] = await openEdits(repository, { communities: 1, policy });
    const [sought] = JSON.parse(
      (await repository.depositor.send('GET', `/records?q=doi:${rareDoi(3)}`)).bytes,
    ).hits.hits;
    sides.push({ ...repository, edit, sought });
  }
  const work = {
    save: ({ edit }, round) => edit.save(bodies[round % bodies.length]),
    'search, plain listing': ({ depositor }) =>
      page(depositor, '/records?sort=newest', (hit) => hit.is_published),
    [`search, a word in ${RARE_RECORDS} records`]: ({ depositor }) =>
      page(depositor, `/records?q=${RARE_WORD}`, having(RARE_WORD)),
    'lookup by DOI': (side) => lookUp(side, `pids.doi.identifier:"${rareDoi(3)}"`),
    "lookup by a DOI's address": (side) => lookUp(side, `https://doi.org/${rareDoi(3)}`),
    'lookup by parent': (side) => lookUp(side, `parent.id:${side.sought.parent.id}`),
    'lookup by a rare name': ({ depositor }) =>
      page(
        depositor,
        `/records?q=metadata.creators.person_or_org.family_name:${RARE_NAME}`,
        having(RARE_WORD),
      ),
    'request queue': ({ curator, receiver }) =>
      page(
        curator,
        `/communities/${receiver}/requests?is_open=true`,
        (hit) => hit.is_open && hit.checks.state !== 'none',
      ),
    'filtered queue with its counts': ({ curator, receiver }) =>
      read(
        curator,
        `/communities/${receiver}/requests?waiting_on=curators&checks=blocked&assignee=none&sort=oldestactivity&size=${PAGE}`,
        ({ hits, aggregations }) => {
          assert.equal(
            hits.hits.filter((hit) => hit.checks.blocking && hit.waiting_on === 'curators' && !hit.assignee)
              .length,
            PAGE,
          );
          assert.equal(
            aggregations.checks.buckets.find(({ key }) => key === 'blocked').doc_count,
            hits.total,
          );
        },
      ),
    'checks list': ({ depositor, edit }) =>
      read(depositor, `/records/${edit.id}/draft/checks`, ({ hits }) => {
        assert.deepEqual(
          hits.map(({ status }) => status),
          ['done'],
        );
      }),
  };
  const lines = [];
  const sizes = sides.map(({ size }) => count(size)).join(' beside ');
  for (const [name, step] of Object.entries(work)) {
    const [large, small] = await interleave(
      sides.map((side) => (round) => step(side, round)),
      { warmUp: 100, rounds: 2 * bodies.length, seconds: quick ? 1 : 5 },
    );
    lines.push(compare(`${name}, ${sizes}`, large, small, milliseconds, { atMost: 1.5 }));
  }
  lines.push(await commonWord(sides[0], quick ? 1 : 5));
  for (const { edit } of sides) await edit.verifyStored();
  return lines;
}
