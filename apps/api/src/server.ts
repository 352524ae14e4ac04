import type { AddressInfo } from 'node:net';
import type { INestApplicationContext } from '@nestjs/common';
import type { NestFastifyApplication } from '@nestjs/platform-fastify';
import { GatesRollCall } from '#contracts';
import { FirstAdministrator } from '#identity';
import { Events, Settings } from '#kernel';

export async function requireGates(app: INestApplicationContext): Promise<void> {
  const { answered } = await app.get(Events).publish(new GatesRollCall());
  if (!answered)
    throw new Error('The checks module is not loaded, so nothing would hold the gates. Refusing to start.');
}

/** Returns the first administrator's token if one had to be made up. */
export async function listen(app: NestFastifyApplication): Promise<string | undefined> {
  const settings = app.get(Settings);
  try {
    await app.listen(settings.port, settings.host);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'EADDRINUSE') throw error;
    throw new Error(`Port ${String(settings.port)} on ${settings.host} is in use. Set PORT to another.`, {
      cause: error,
    });
  }
  settings.port = (app.getHttpServer().address() as AddressInfo).port;
  // Only now: a start that fails must not use up the one time that the token is shown.
  return app.get(FirstAdministrator).ensure();
}
