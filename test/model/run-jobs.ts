import { Database, JobRunner, sql } from '#kernel';
import { eventually } from '../support/eventually.js';
import type { TestServer } from '../support/server.js';

/** Like `server.settle()`, but runs the jobs at once: hundreds of waits for the poller add up. */
export async function runJobs({ app }: TestServer) {
  await eventually(async () => {
    const waiting = () =>
      app
        .get(Database)
        .query(
          sql`SELECT id, name, last_error FROM outbox WHERE NOT recurring AND due < now() + interval '30 seconds'`,
        );
    for (const { id } of await waiting()) await app.get(JobRunner).run(id);
    expect(await waiting()).toEqual([]);
  });
}
