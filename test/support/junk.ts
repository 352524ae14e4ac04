import fc from 'fast-check';

export const SEED = Number(process.env.JUNK_SEED ?? 1);

const nested = (depth: number) => JSON.parse('['.repeat(depth) + ']'.repeat(depth));

// prettier-ignore
const AWKWARD = [
  null, true, 0, -1, 1.5, 2 ** 31, 2 ** 53, -1e308, '', ' ', '.', '..', '0', '__proto__', 'constructor', 'toString',
  "'; --", '\\', '%', '<script>', '\u202e', '😀', '\0', '\ud800', '((a+)+)+$', '9'.repeat(40), 'x'.repeat(3000),
  'é '.repeat(60_000), '00000000-0000-0000-0000-000000000000', [], {}, [[]], [null], [{}], { id: null }, { en: 1 },
  { constructor: { prototype: 1 } }, JSON.parse('{"__proto__": {"admin": true}}'), nested(90), Array(101).fill({ id: 'a' }),
];

export const junk = fc.oneof(
  { weight: 4, arbitrary: fc.constantFrom(...AWKWARD) },
  { weight: 1, arbitrary: fc.jsonValue({ maxDepth: 2 }) },
);

function pathsIn(value: unknown): string[][] {
  if (typeof value !== 'object' || value === null) return [];
  return Object.entries(value).flatMap(([key, member]) => [
    [key],
    ...pathsIn(member).map((path) => [key, ...path]),
  ]);
}

/** The valid value with one part replaced or removed, or with junk under one of `otherKeys`. */
export function spoilt(valid: object, otherKeys: string[] = []) {
  const paths = [...pathsIn(valid), ...[...otherKeys, 'unknown'].map((key) => [key])];
  return fc
    .tuple(fc.constantFrom(...paths), fc.option(junk, { nil: undefined, freq: 8 }))
    .map(([path, value]) => {
      const copy = JSON.parse(JSON.stringify(valid));
      path.slice(0, -1).reduce((part, key) => part[key], copy)[path.at(-1)] = value;
      return copy;
    });
}

/** The bytes with a few stretches cut out, repeated or overwritten. */
export function damaged(bytes: Buffer) {
  const cut = fc.tuple(fc.nat(bytes.length), fc.nat(12), fc.uint8Array({ maxLength: 4 }), fc.boolean());
  return fc.array(cut, { minLength: 1, maxLength: 3 }).map((cuts) =>
    cuts.reduce((result, [at, length, filling, repeat]) => {
      const middle = repeat ? Buffer.concat(Array(50).fill(result.subarray(at, at + length))) : filling;
      return Buffer.concat([result.subarray(0, at), middle, result.subarray(at + length)]);
    }, bytes),
  );
}
