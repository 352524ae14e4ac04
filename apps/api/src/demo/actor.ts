import type { NestFastifyApplication } from '@nestjs/platform-fastify';

type Method = 'GET' | 'POST' | 'PUT' | 'DELETE';

/** Someone who uses the public API, so that the demo can do nothing that a user could not. */
export class Actor {
  constructor(
    private readonly app: NestFastifyApplication,
    readonly token: string,
    readonly id = '',
  ) {}

  async send<Answer = { id: string }>(method: Method, path: string, payload?: object): Promise<Answer> {
    const response = await this.app.inject({
      method,
      url: `/api${path}`,
      payload,
      headers: { authorization: `Bearer ${this.token}` },
    });
    if (response.statusCode >= 400) throw new Error(`The demo could not ${method} ${path}: ${response.body}`);
    return (response.body === '' ? undefined : response.json()) as Answer;
  }
}
