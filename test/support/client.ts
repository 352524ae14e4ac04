export interface Answer {
  status: number;
  headers: Headers;
  body;
}

/** One person's HTTP client. Paths start below /api; absolute links are followed as they are. */
export class Client {
  constructor(
    readonly base: string,
    readonly token?: string,
    readonly id = '',
    readonly email = '',
  ) {}

  async send(method: string, path: string, body?: unknown, headers = {}): Promise<Answer> {
    const raw = body instanceof Uint8Array;
    const response = await fetch(path.startsWith('http') ? path : `${this.base}/api${path}`, {
      method,
      headers: {
        ...(this.token && { authorization: `Bearer ${this.token}` }),
        ...(body !== undefined && { 'content-type': raw ? 'application/octet-stream' : 'application/json' }),
        ...headers,
      },
      body: raw ? body : JSON.stringify(body),
    });
    const text = await response.text();
    const isJson = /^application\/json(;|$)/.test(response.headers.get('content-type') ?? '') && text !== '';
    return { status: response.status, headers: response.headers, body: isJson ? JSON.parse(text) : text };
  }

  /** The body of the answer; any other status fails the test and shows what the server said. */
  async expect(status: number, method: string, path: string, body?: unknown, headers = {}) {
    const answer = await this.send(method, path, body, headers);
    if (answer.status === status) return answer.body;
    const said = JSON.stringify(answer.body).slice(0, 2000);
    throw new Error(`${method} ${path}: expected ${status}, got ${answer.status} ${said}`);
  }

  get(path: string, status = 200) {
    return this.expect(status, 'GET', path);
  }

  post(path: string, body?: unknown, status = 200) {
    return this.expect(status, 'POST', path, body);
  }

  put(path: string, body?: unknown, status = 200) {
    return this.expect(status, 'PUT', path, body);
  }

  delete(path: string, body?: unknown, status = 204) {
    return this.expect(status, 'DELETE', path, body);
  }
}
