import type { Client } from '../support/client.js';

export const PASSWORD = 'a good password';

export const secretOf = (text: string) => /\/welcome#(\w+)/.exec(text)[1];

export async function invite(
  manager: Client,
  community: { id: string },
  email: string,
  role = 'reader',
  status = 201,
) {
  const body = { members: [{ type: 'email', id: email }], role };
  return (await manager.post(`/communities/${community.id}/invitations`, body, status)).invitations?.[0];
}

export function follow(
  who: Client,
  link: string,
  status = 200,
  typed: object = { name: 'Newcomer', password: PASSWORD },
) {
  return who.post('/links/actions/use', { secret: secretOf(link), ...typed }, status);
}

/** Keeps cookies by host and follows redirects, as a browser does. */
export class Visitor {
  private readonly jars = new Map<string, Map<string, string>>();

  constructor(private readonly base: string) {}

  async send(url: string, init: RequestInit = {}) {
    const { host } = new URL(url, this.base);
    const jar = this.jars.get(host) ?? new Map();
    this.jars.set(host, jar);
    const cookie = [...jar].map((pair) => pair.join('=')).join('; ');
    const response = await fetch(new URL(url, this.base), {
      ...init,
      headers: { cookie },
      redirect: 'manual',
    });
    for (const line of response.headers.getSetCookie())
      jar.set(...(line.split(';')[0].split(/=(.*)/, 2) as [string, string]));
    return response;
  }

  /** The address at which it ends up, or the first that matches `until`. */
  async go(url: string, init?: RequestInit, until = /$^/): Promise<string> {
    const location = (await this.send(url, init)).headers.get('location');
    if (!location) return url;
    const next = new URL(location, new URL(url, this.base)).href;
    return until.test(next) ? next : this.go(next, undefined, until);
  }

  /** Null for claims declines. */
  async signInAs(claims: object | null, from = '/', until?: RegExp) {
    const login = await this.go(`/api/session/oidc?from=${encodeURIComponent(from)}`);
    const end = await this.go(
      login,
      { method: 'POST', body: new URLSearchParams({ claims: JSON.stringify(claims) }) },
      until,
    );
    return end.replace(this.base, '');
  }

  async holding({ token }: Client) {
    await this.send('/api/session', { method: 'POST', body: JSON.stringify({ token }) });
    return this;
  }

  async account() {
    return (await (await this.send('/api/session')).json()).account;
  }
}
