import { fork } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { freePort } from './process.js';

const SECRET = 'a secret & more';

/** Call it before `useServer`, which needs its `env`, and `start` it once the server has an address. */
export function useProvider(authentication = 'client_secret_basic') {
  let child;
  const provider = {
    env: {} as Record<string, string>,
    async start(serverUrl: string) {
      const issuer = provider.env.IMPRIMATUR_OIDC_ISSUER;
      const options = {
        issuer,
        callback: `${serverUrl}/api/session/oidc/callback`,
        secret: SECRET,
        authentication,
      };
      child = fork(join(__dirname, 'provider-process.js'), [JSON.stringify(options)], {
        silent: true,
        execArgv: [],
      });
      const ended = once(child, 'exit').then(async () => new Error(String(await child.stderr.toArray())));
      const [first] = await Promise.race([once(child, 'message'), ended.then((error) => [error])]);
      if (first !== 'listening') throw first;
    },
  };
  beforeAll(async () => {
    // By name, so that to a browser it is another site than the server.
    const IMPRIMATUR_OIDC_ISSUER = `http://localhost:${await freePort()}`;
    provider.env = {
      IMPRIMATUR_OIDC_ISSUER,
      IMPRIMATUR_OIDC_CLIENT_ID: 'imprimatur',
      IMPRIMATUR_OIDC_CLIENT_SECRET: SECRET,
    };
  });
  afterAll(() => void child?.kill());
  return provider;
}
