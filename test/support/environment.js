import { Writable } from 'node:stream';
import { TestEnvironment } from 'jest-environment-node';

/** Holds back what a server logs during a test, and prints it only if the test fails. */
export default class QuietEnvironment extends TestEnvironment {
  #held = [];

  async setup() {
    await super.setup();
    const write = (chunk, _encoding, done) => {
      this.#held.push(chunk);
      done();
    };
    Object.defineProperty(this.global.process, 'stderr', { value: new Writable({ write }) });
  }

  handleTestEvent({ name, test }) {
    if (name !== 'test_done' && name !== 'hook_failure') return;
    const lines = this.#held.splice(0);
    if (name === 'hook_failure' || test.errors.length > 0)
      for (const line of lines) process.stderr.write(line);
  }
}
