import { Module } from '@nestjs/common';
import { Database, Events, Invalid, Locks, On, Refused, sql } from '#kernel';
import { MODULES } from '../../apps/api/src/application.js';
import { query } from '../support/database.js';
import { useServer } from '../support/server.js';

class Happened {
  constructor(
    readonly first,
    readonly second,
  ) {}
}

class Listeners {
  @On(Happened) first(event) {
    return event.first();
  }
  @On(Happened) second(event) {
    return event.second();
  }
}

@Module({ providers: [Listeners] })
class ListeningModule {}

const server = useServer({ modules: [...MODULES, ListeningModule] });
let db: Database;
let events: Events;
beforeEach(async () => {
  [db, events] = [server.app.get(Database), server.app.get(Events)];
  await db.query(sql`DROP TABLE IF EXISTS notes`);
  await db.query(sql`CREATE TABLE notes (id serial, note text UNIQUE)`);
});

const write = (note: string) =>
  db.query(sql`INSERT INTO notes (note) VALUES (${note}) ON CONFLICT DO NOTHING`);
const notes = async () => (await db.query(sql`SELECT note FROM notes ORDER BY id`)).map(({ note }) => note);
const veto = (field: string) => async () => {
  await write(field);
  throw new Refused(`No ${field}.`, [{ field, messages: [] }]);
};

test('an inner transaction is undone with the outer; what afterRollback does survives', async () => {
  const work = db.transaction(async () => {
    await db.transaction(() => write('inner'));
    db.afterRollback(() => write('survivor'));
    await veto('outer')();
  });
  await expect(work).rejects.toThrow('No outer.');
  expect(await notes()).toEqual(['survivor']);
});

test('a commit does not run afterRollback', async () => {
  await db.transaction(async () => {
    db.afterRollback(() => write('survivor'));
    await write('kept');
  });
  expect(await notes()).toEqual(['kept']);
});

test.each([
  ['commits', () => write('after'), ['before', 'survivor', 'after']],
  ['fails too', () => Promise.reject(new Invalid('Late.')), ['survivor']],
])(
  'a savepoint is undone alone, and its survivor lasts when the transaction %s',
  async (_, finish, expected) => {
    const work = db.transaction(async () => {
      await write('before');
      const failing = db.savepoint(async () => {
        db.afterRollback(() => write('survivor'));
        await write('undone');
        await db.query(sql`SELECT 1 / 0`);
      });
      await expect(failing).rejects.toThrow('division by zero');
      await finish();
    });
    await work.catch((error) => expect(error).toBeInstanceOf(Invalid));
    expect(await notes()).toEqual(expected);
  },
);

test('a transaction whose failed statement was caught does not pass for committed', async () => {
  const work = db.transaction(async () => {
    await write('lost');
    await expect(db.query(sql`SELECT 1 / 0`)).rejects.toThrow();
  });
  await expect(work).rejects.toThrow();
});

test('handlers run in turn inside the transaction, and a veto stops the next', async () => {
  const second = jest.fn();
  await expect(db.transaction(() => events.publish(new Happened(veto('first'), second)))).rejects.toThrow(
    'No first.',
  );
  expect(second).not.toHaveBeenCalled();
  expect(await notes()).toEqual([]);
});

test('a gate hears every refusal, and fails closed on a crash', async () => {
  const gate = (first, second) => db.transaction(() => events.gate(new Happened(first, second)));
  await expect(gate(veto('a'), veto('b'))).rejects.toMatchObject({
    errors: [{ field: 'a' }, { field: 'b' }],
  });
  await expect(gate(() => Promise.reject(new Error('Crashed.')), jest.fn())).rejects.toThrow('Crashed.');
});

test('the lock on a subject lets one transaction in at a time', async () => {
  const count = () =>
    db.transaction(async () => {
      await server.app.get(Locks).subject('one');
      await write(String((await notes()).length));
    });
  await Promise.all([count(), count(), count(), count()]);
  expect(await notes()).toEqual(['0', '1', '2', '3']);
});

test('a read that names its tables is asked again after a write to its table, a lock or a rollback, and only then', async () => {
  const count = async () =>
    (await db.query(sql`SELECT count(*)::int AS n FROM notes`, { reads: ['notes'] }))[0].n;
  const writeElsewhere = (note) => query(server.databaseUrl, `INSERT INTO notes (note) VALUES ('${note}')`);
  await db.transaction(async () => {
    expect(await count()).toBe(0);
    await writeElsewhere('unseen');
    await db.query(sql`UPDATE users SET name = name`, { writes: ['users'] });
    expect(await count()).toBe(0);
    await server.app.get(Locks).subject('any');
    expect(await count()).toBe(1);
    await db.query(sql`INSERT INTO notes (note) VALUES ('own')`, { writes: ['notes'] });
    expect(await count()).toBe(2);
    const undone = db.savepoint(async () => {
      await write('undone');
      throw new Error(`counted ${await count()}`);
    });
    await expect(undone).rejects.toThrow('counted 3');
    expect(await count()).toBe(2);
  });
  await writeElsewhere('later');
  expect(await count()).toBe(3);
});

test('a statement that does not say what it writes makes every read be asked again, also one under way', async () => {
  const count = async () =>
    (await db.query(sql`SELECT count(*)::int AS n FROM notes`, { reads: ['notes'] }))[0].n;
  await db.transaction(async () => {
    const [before] = await Promise.all([count(), write('unannounced')]);
    expect([before, await count()]).toEqual([0, 1]);
  });
});

describe('a statement that nobody waits for', () => {
  const divideByZero = () => db.goAhead(db.query(sql`SELECT 1 / 0`));

  test.each([
    ['is the last', () => undefined],
    ['is followed by another', () => write('after')],
  ])('fails the transaction with its own error when it %s', async (_, next) => {
    const work = db.transaction(async () => {
      await write('before');
      divideByZero();
      await next();
    });
    await expect(work).rejects.toThrow('division by zero');
    expect(await notes()).toEqual([]);
  });

  test('fails only the savepoint that it was sent in', async () => {
    await db.transaction(async () => {
      db.goAhead(write('kept'));
      await expect(db.savepoint(async () => divideByZero())).rejects.toThrow('division by zero');
      await write('after');
    });
    expect(await notes()).toEqual(['kept', 'after']);
  });

  test('is not undone by a later savepoint', async () => {
    const work = db.transaction(async () => {
      divideByZero();
      await db.savepoint(() => write('inner')).catch(() => undefined);
    });
    await expect(work).rejects.toThrow('division by zero');
  });
});
