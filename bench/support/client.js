import { Buffer } from 'node:buffer';
import { Agent, request } from 'node:http';
import { performance } from 'node:perf_hooks';

/** On node:http, which takes less of the processor from the server than `fetch` does. */
export class Client {
  #agent = new Agent({ keepAlive: true, timeout: 4000 });

  constructor(origin, token) {
    this.origin = origin;
    this.token = token;
  }

  open(method, path, headers = {}) {
    return request(`${this.origin}/api${path}`, {
      method,
      agent: this.#agent,
      headers: { authorization: `Bearer ${this.token}`, 'content-type': 'application/json', ...headers },
    });
  }

  /** The answer's bytes, and the time until the last of them. Any other status than `status` is an error. */
  send(method, path, text, status = 200) {
    return new Promise((resolve, reject) => {
      const start = performance.now();
      const outgoing = this.open(method, path).on('error', reject);
      outgoing.on('response', (response) => {
        const chunks = [];
        response.on('error', reject).on('data', (chunk) => chunks.push(chunk));
        response.on('end', () => {
          const ms = performance.now() - start;
          const bytes = Buffer.concat(chunks);
          if (response.statusCode === status) resolve({ ms, bytes });
          else reject(new Error(`${method} ${path}: ${response.statusCode} ${bytes.subarray(0, 500)}`));
        });
      });
      outgoing.end(text);
    });
  }

  async json(method, path, body, status) {
    return JSON.parse((await this.send(method, path, JSON.stringify(body), status)).bytes);
  }

  get(path) {
    return this.json('GET', path);
  }

  post(path, body, status = 201) {
    return this.json('POST', path, body, status);
  }
}
