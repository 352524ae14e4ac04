import assert from 'node:assert/strict';
import { changingBody, openEdits } from './support/drafts.js';
import { compare, count, milliseconds } from './support/report.js';
import { COMMON_WORD, RARE_RECORDS, RARE_WORD, startRepository } from './support/repository.js';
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

export async function measure(context) {
  const { policy, records, quick } = context;
  const bodies = records.map((record) => changingBody(record, policy));
  const sides = [];
  for (const size of quick ? [3000, 300] : [100_000, 10_000]) {
    const repository = await startRepository(context, size);
    const [edit] = await openEdits(repository, { communities: 1, policy });
    sides.push({ ...repository, edit });
  }
  const work = {
    save: ({ edit }, round) => edit.save(bodies[round % bodies.length]),
    'search, plain listing': ({ depositor }) =>
      page(depositor, '/records?sort=newest', (hit) => hit.is_published),
    [`search, a word in ${RARE_RECORDS} records`]: ({ depositor }) =>
      page(depositor, `/records?q=${RARE_WORD}`, having(RARE_WORD)),
    'search, a word in a tenth': ({ depositor }) =>
      page(depositor, `/records?q=${COMMON_WORD}`, having(COMMON_WORD)),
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
  for (const { edit } of sides) await edit.verifyStored();
  return lines;
}
