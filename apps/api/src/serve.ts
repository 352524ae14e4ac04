import type { NestFastifyApplication } from '@nestjs/platform-fastify';
import { InProcessJobs, SERVE_LANES } from '#kernel';
import { FileChores } from '#records';
import { createApplication } from './application.js';
import { openDemo } from './demo/demo.js';
import { stopSignal, withSurroundings } from './process.js';
import { listen, requireGates } from './server.js';

const DRAIN_MS = 20_000;

export async function serve({ demo = false }: { demo?: boolean } = {}): Promise<void> {
  const stopped = stopSignal();
  await withSurroundings(async (surroundings) => {
    const { settings } = surroundings;
    const app = await createApplication(surroundings);
    try {
      await requireGates(app);
      const signIns: string[] = [];
      const token = await listen(app, async () => {
        if (demo) signIns.push(...(await openDemo(app)));
        await app.get(InProcessJobs).start(settings.redisUrl ? SERVE_LANES : undefined);
        app.get(FileChores).start();
      });
      const lines = [
        `Data folder: ${settings.dataDir}`,
        ...(token ? [`Administrator's token, shown only this once: ${token}`] : []),
        ...(settings.redisUrl ? ['REDIS_URL is set, so jobs wait for "imprimatur worker".'] : []),
        ...signIns,
        `API reference: ${settings.apiUrl}/docs`,
        `Imprimatur is listening on ${settings.publicUrl}`,
      ];
      process.stdout.write(`${lines.join('\n')}\n`);
      await stopped;
    } finally {
      await drain(app);
    }
  });
}

/** Lets the requests under way finish, but not for ever. */
async function drain(app: NestFastifyApplication): Promise<void> {
  const server = app.getHttpServer();
  const idle = setInterval(() => {
    server.closeIdleConnections();
  }, 100);
  const deadline = setTimeout(() => {
    server.closeAllConnections();
  }, DRAIN_MS);
  try {
    await app.close();
  } finally {
    clearInterval(idle);
    clearTimeout(deadline);
  }
}
