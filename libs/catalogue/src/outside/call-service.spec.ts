import { MockService, useService } from '../../../../test/support/services.js';
import { RateLimited, TryAgain } from '../background.js';
import { callService, retryAfterMs } from './call-service.js';

const service = useService();
const call = (url, details = {}) =>
  callService({
    method: 'GET',
    url,
    headers: {},
    timeoutMs: 100,
    signal: new AbortController().signal,
    ...details,
  });

it.each([
  ['before its headers', () => undefined],
  ['in its body', (_, response) => void response.write('{"diagnostics":')],
])('gives up on a service that stalls %s', async (_, behaviour) => {
  service.behaviour = behaviour;
  await expect(call(service.url)).rejects.toStrictEqual(
    new TryAgain('The service did not answer within 0.1 seconds.'),
  );
});

it('names a failure to connect without the address', async () => {
  const gone = await new MockService().start();
  await gone.stop();
  await expect(call(gone.url, { timeoutMs: 30_000 })).rejects.toStrictEqual(
    new TryAgain('The service could not be reached: it refused the connection.'),
  );
});

it.each([
  [429, {}, RateLimited, 60_000],
  [429, { 'retry-after': '2' }, TryAgain, 2000],
  [503, {}, TryAgain, 0],
])('knows how long to wait after %i with %j', async (status, headers, kind, afterMs) => {
  service.behaviour = () => ({ status, headers });
  const error = await call(service.url, { timeoutMs: 30_000 }).catch((thrown) => thrown);
  expect([error.constructor, error.afterMs]).toEqual([kind, afterMs]);
});

it('does not blame the service when the process stops', async () => {
  const reason = new Error('Stopping.');
  await expect(call(service.url, { signal: AbortSignal.abort(reason) })).rejects.toBe(reason);
});

it.each([
  ['120', 120_000],
  ['Mon, 01 Jan 2024 00:00:30 GMT', 30_000],
  ['Monday, 01-Jan-24 00:00:30 GMT', 30_000],
  ['Mon Jan  1 00:00:30 2024', 30_000],
  ['Sun, 31 Dec 2023 00:00:00 GMT', 0],
  ['-5', 0],
  ['soon', 0],
  [null, 0],
])('reads Retry-After: %s', (header, ms) => {
  expect(retryAfterMs(header, Date.UTC(2024, 0, 1))).toBe(ms);
});
