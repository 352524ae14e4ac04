import { Injectable } from '@nestjs/common';
import * as openid from 'openid-client';
import { NotFound, type OpenIdClient, Settings } from '#kernel';

const TIMEOUT_SECONDS = 10;
const SCOPES = ['openid', 'email', 'profile'];

/** What the browser keeps while it is away at the provider. */
export interface Errand {
  state: string;
  nonce: string;
  verifier: string;
}

export interface Claims {
  issuer: string;
  subject: string;
  name: string | undefined;
  /** Only if the provider vouches for it. */
  email: string | undefined;
}

/** The code flow with PKCE. The provider is first called when someone signs in, so its outage keeps no server from starting. */
@Injectable()
export class OpenIdProvider {
  private discovered: Promise<openid.Configuration> | undefined;

  constructor(private readonly settings: Settings) {}

  get client(): OpenIdClient {
    if (!this.settings.openId) throw new NotFound('This site has no sign-in with OpenID Connect.');
    return this.settings.openId;
  }

  async begin(): Promise<{ url: string; errand: Errand }> {
    const configuration = await this.configuration();
    const errand = {
      state: openid.randomState(),
      nonce: openid.randomNonce(),
      verifier: openid.randomPKCECodeVerifier(),
    };
    const { scopes_supported: offered = SCOPES } = configuration.serverMetadata();
    const url = openid.buildAuthorizationUrl(configuration, {
      redirect_uri: this.callback,
      scope: SCOPES.filter((scope) => scope === 'openid' || offered.includes(scope)).join(' '),
      state: errand.state,
      nonce: errand.nonce,
      code_challenge: await openid.calculatePKCECodeChallenge(errand.verifier),
      code_challenge_method: 'S256',
    });
    return { url: url.href, errand };
  }

  /** `query` is what the browser came back with, from its `?` on. */
  async finish(query: string, { state, nonce, verifier }: Errand): Promise<Claims> {
    const configuration = await this.configuration();
    const tokens = await openid.authorizationCodeGrant(configuration, new URL(this.callback + query), {
      expectedState: state,
      expectedNonce: nonce,
      pkceCodeVerifier: verifier,
    });
    const signed = tokens.claims();
    if (!signed) throw new Error('The provider sent no ID token.');
    if (!/^[ -~]{1,255}$/.test(signed.sub))
      throw new Error('The subject must be at most 255 characters of ASCII.');
    // Many providers tell these only at their userinfo endpoint.
    const isEnough =
      (signed.name !== undefined && signed.email_verified !== undefined) ||
      !configuration.serverMetadata().userinfo_endpoint;
    const told = isEnough
      ? signed
      : await openid.fetchUserInfo(configuration, tokens.access_token, signed.sub);
    const sources: Record<string, unknown>[] = [told, signed];
    const text = (key: string): string | undefined =>
      sources
        .map((source) => source[key])
        .find((value): value is string => typeof value === 'string' && value.trim() !== '');
    const email = sources.find((source) => source.email_verified === true)?.email;
    return {
      issuer: signed.iss,
      subject: signed.sub,
      name:
        text('name') ??
        ([text('given_name'), text('family_name')].filter(Boolean).join(' ') || text('preferred_username')),
      email: typeof email === 'string' ? email : undefined,
    };
  }

  private get callback(): string {
    return `${this.settings.apiUrl}/session/oidc/callback`;
  }

  private configuration(): Promise<openid.Configuration> {
    return (this.discovered ??= this.discover().catch((error: unknown) => {
      this.discovered = undefined;
      throw error;
    }));
  }

  private discover(): Promise<openid.Configuration> {
    const { issuer, clientId, clientSecret } = this.client;
    // The standard's default is the header. ORCID takes the secret only in the body.
    const authenticate: openid.ClientAuth = (server, ...request) => {
      const inHeader = server.token_endpoint_auth_methods_supported?.includes('client_secret_basic') ?? true;
      const withSecret = inHeader ? openid.ClientSecretBasic : openid.ClientSecretPost;
      (clientSecret === undefined ? openid.None() : withSecret(clientSecret))(server, ...request);
    };
    return openid.discovery(issuer, clientId, undefined, authenticate, {
      timeout: TIMEOUT_SECONDS,
      // eslint-disable-next-line @typescript-eslint/no-deprecated -- It is marked so only to stand out. Settings allow http on loopback alone.
      execute: issuer.protocol === 'http:' ? [openid.allowInsecureRequests] : [],
    });
  }
}
