// A real OpenID provider. Its login page takes any claims, as JSON.
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { URL, URLSearchParams } from 'node:url';
import Provider from 'oidc-provider';

const { issuer, callback, secret, authentication } = JSON.parse(process.argv[2]);
const accounts = new Map();

const provider = new Provider(issuer, {
  clients: [
    {
      client_id: 'imprimatur',
      client_secret: secret,
      redirect_uris: [callback],
      token_endpoint_auth_method: authentication,
    },
  ],
  clientAuthMethods: [authentication],
  claims: { email: ['email', 'email_verified'], profile: ['name', 'given_name', 'family_name'] },
  cookies: { keys: ['only for tests'] },
  pkce: { required: () => true },
  // Its own login page loads a font from the internet.
  features: { devInteractions: { enabled: false } },
  findAccount: (_context, accountId) => ({ accountId, claims: () => accounts.get(accountId) }),
});

async function logIn(request, response) {
  if (request.method === 'GET') {
    response.setHeader('content-type', 'text/html');
    response.end(
      '<link rel="icon" href="data:,"><form method="post"><label>Claims <input name="claims"></label><button>Log in</button></form>',
    );
    return;
  }
  const claims = JSON.parse(new URLSearchParams(await text(request)).get('claims'));
  if (!claims) return provider.interactionFinished(request, response, { error: 'access_denied' });
  accounts.set(claims.sub, claims);
  const grant = new provider.Grant({ accountId: claims.sub, clientId: 'imprimatur' });
  grant.addOIDCScope('openid email profile');
  return provider.interactionFinished(request, response, {
    login: { accountId: claims.sub },
    consent: { grantId: await grant.save() },
  });
}

const serve = provider.callback();
createServer((request, response) =>
  (request.url.startsWith('/interaction/') ? logIn : serve)(request, response),
).listen(Number(new URL(issuer).port), '127.0.0.1', () => process.send('listening'));
process.on('disconnect', () => process.exit());
