import pg, { type ClientConfig, type PoolConfig } from 'pg';
import { type Log, messageOf } from '#kernel';
import { type Backend, WatchedClient } from './watched-client.js';

/** For locks that a vanished client holds. Each applies unless the operator has set it. */
const SESSION_SETTINGS = {
  idle_in_transaction_session_timeout: '60s',
  tcp_keepalives_idle: '10s',
  tcp_keepalives_interval: '5s',
  tcp_keepalives_count: '4',
  tcp_user_timeout: '60s',
};
const KEEP_ALIVE_MS = 10_000;
const ASK_AFTER_SECONDS = 3;
const GIVE_UP_AFTER_SECONDS = 8;
/** For a statement that may be queueing in a pooler. */
const POOLED_GIVE_UP_AFTER_SECONDS = 30;
/** For a statement that was seen at work, and whose server may be too busy to let another connection in. */
const WORKING_GIVE_UP_AFTER_SECONDS = 60;

const BACKEND = `pid || '@' || extract(epoch FROM backend_start)`;
const INTRODUCE = `
  SELECT pid, ${BACKEND} AS id, (
    SELECT count(set_config(name, value, false)) FROM json_each_text($1) AS wanted (name, value)
    JOIN pg_settings USING (name) WHERE source = 'default'
  ) FROM pg_stat_activity WHERE pid = pg_backend_pid()`;
const FIND_WORKING = `
  SELECT ${BACKEND} AS id, query_start < now() - interval '2s' AS slow FROM pg_stat_activity
  WHERE usename = session_user AND datname = current_database() AND pid <> pg_backend_pid()
    AND (state NOT LIKE 'idle%' AND wait_event_type IS DISTINCT FROM 'Client' OR state_change > now() - interval '2s')`;
const END_BACKENDS = `SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE ${BACKEND} = ANY($1)`;

/**
 * Cuts the pool's connections that have gone silent, as in a failover. No deadline can tell them from a long statement
 * or a wait for a lock, so it asks PostgreSQL, on a connection of its own, whether they are being worked on.
 */
export class ConnectionWatch {
  private readonly clients = new Set<WatchedClient>();
  /** Of connections that were cut. PostgreSQL may not know that, and still hold their locks. */
  private readonly abandoned = new Set<string>();
  private clock: NodeJS.Timeout | undefined;
  private inquirer: WatchedClient | undefined;

  constructor(
    private readonly address: () => string,
    private readonly log: Log,
  ) {}

  get poolOptions(): PoolConfig {
    const [configure, watch] = [this.configure.bind(this), this.watch.bind(this)];
    return {
      Client: class extends WatchedClient {
        constructor(config: ClientConfig = {}) {
          super(configure(config));
          watch(this);
        }
      },
      // eslint-disable-next-line @typescript-eslint/no-misused-promises -- The pool awaits it, though its types do not say so.
      onConnect: (client) => this.introduce(client as WatchedClient),
    };
  }

  private configure(config: ClientConfig): ClientConfig {
    return {
      ...config,
      connectionString: this.address(),
      pipeline: true,
      keepAlive: true,
      keepAliveInitialDelayMillis: KEEP_ALIVE_MS,
    };
  }

  private watch(client: WatchedClient): void {
    this.clients.add(client);
    this.clock ??= setInterval(() => {
      this.tick();
    }, 1000).unref();
    client.once('end', () => {
      this.clients.delete(client);
      if (this.clients.size > 0) return;
      clearInterval(this.clock);
      this.clock = undefined;
      this.inquirer?.cut();
    });
  }

  private async introduce(client: WatchedClient): Promise<void> {
    const [backend] = (await client.query<Backend>(INTRODUCE, [JSON.stringify(SESSION_SETTINGS)])).rows;
    client.introduce(backend);
    await this.endAbandoned(client);
  }

  private tick(): void {
    const suspects: WatchedClient[] = [];
    for (const client of this.clients) {
      const silence = client.countSilence();
      if (client.isEstablished && silence >= ASK_AFTER_SECONDS) suspects.push(client);
      else if (silence >= GIVE_UP_AFTER_SECONDS) client.cut();
    }
    if (this.inquirer) {
      if (this.inquirer.countSilence() >= GIVE_UP_AFTER_SECONDS) this.inquirer.cut();
    } else if (suspects.length > 0) void this.inquire(suspects);
  }

  private async inquire(suspects: WatchedClient[]): Promise<void> {
    const inquirer = new WatchedClient(this.configure({ application_name: 'imprimatur-watch' }));
    // The statement under way fails with the same error.
    this.inquirer = inquirer.on('error', () => undefined);
    const stillSilent = (): WatchedClient[] => suspects.filter(({ silence }) => silence >= ASK_AFTER_SECONDS);
    try {
      await inquirer.connect();
      const working = (await inquirer.query<{ id: string; slow: boolean | null }>(FIND_WORKING)).rows;
      for (const client of stillSilent()) {
        // Behind a pooler, any slow statement may be its own.
        if (working.some(({ id, slow }) => (client.backendId ? id === client.backendId : slow)))
          client.excuse();
      }
      const lost = stillSilent().filter(
        ({ backendId, silence }) => backendId ?? silence >= POOLED_GIVE_UP_AFTER_SECONDS,
      );
      this.cut(lost, 'PostgreSQL is not working on their statements');
      await this.endAbandoned(inquirer);
    } catch (error) {
      // A refusal, such as "too many clients", comes from a server that is alive.
      const isRefusal = error instanceof pg.DatabaseError;
      const lost = stillSilent().filter(
        ({ seenWorking, silence }) => !(seenWorking || isRefusal) || silence >= WORKING_GIVE_UP_AFTER_SECONDS,
      );
      this.cut(lost, messageOf(error));
    } finally {
      this.inquirer = undefined;
      // Not awaited, since this connection may have gone silent too.
      void inquirer.end();
      inquirer.unref();
    }
  }

  private cut(silent: WatchedClient[], cause: string): void {
    if (silent.length === 0) return;
    this.log.warn('database connections went silent and are replaced', { count: silent.length, cause });
    // The unused ones went the same way, and each would cost a request to find out.
    for (const client of [...silent, ...[...this.clients].filter(({ isUnused }) => isUnused)]) {
      if (client.backendId) this.abandoned.add(client.backendId);
      client.cut();
    }
  }

  private async endAbandoned(through: WatchedClient): Promise<void> {
    const ids = [...this.abandoned];
    if (ids.length === 0) return;
    this.abandoned.clear();
    await through.query(END_BACKENDS, [ids]).catch((error: unknown) => {
      this.log.warn('could not end the sessions of silent connections', { cause: messageOf(error) });
    });
  }
}
