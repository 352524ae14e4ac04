import { performance } from 'node:perf_hooks';

export function percentile(samples, share) {
  if (samples.length === 0) throw new Error('Nothing was measured.');
  return samples.toSorted((a, b) => a - b)[Math.floor(samples.length * share)];
}

export const median = (samples) => percentile(samples, 0.5);

export async function timed(work) {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

const FEWEST_ROUNDS = 3;

/**
 * The median of each side's figures. The sides take turns, and a different one opens each round.
 * On a slow machine the rounds end early, after `seconds`, and the warm-up after a third of that.
 */
export async function interleave(sides, { warmUp, rounds, seconds }) {
  const sample = async (fewest, most, ms) => {
    const samples = sides.map(() => []);
    const deadline = performance.now() + ms;
    for (let round = 0; round < most && (round < fewest || performance.now() < deadline); round++) {
      for (const turn of sides.keys()) {
        const side = (round + turn) % sides.length;
        samples[side].push(await sides[side](round));
      }
    }
    return samples;
  };
  await sample(1, warmUp, (seconds * 1000) / 3);
  return (await sample(FEWEST_ROUNDS, rounds, seconds * 1000)).map(median);
}
