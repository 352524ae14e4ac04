import { baseName } from '#inspection';
import { spend } from '#rules';

const MOST_ALTERNATIVES = 32;

/** `null` stands for any run of characters, and an empty list for any one. */
type Step = string[] | null;

export function withBracesSpelt(pattern: string): string[] {
  let spelt = [''];
  for (const [index, part] of pattern.split(/\{([^{}]*,[^{}]*)\}/).entries()) {
    const choices = index % 2 === 0 ? [part] : part.split(',');
    spelt = spelt.flatMap((start) => choices.map((choice) => start + choice)).slice(0, MOST_ALTERNATIVES);
  }
  return spelt;
}

function stepsOf(pattern: string): Step[] {
  return (pattern.match(/\[[^\]]+\]|\*+|[^]/g) ?? []).map((token) => {
    if (token.startsWith('*')) return null;
    if (token === '?') return [];
    if (token.length === 1) return [token];
    return (token.slice(1, -1).match(/.-.|./g) ?? []).map((part) => part.replace(/(?<=.)-(?=.)/, ''));
  });
}

/** A choice is one character, or the two ends of a range. */
function takes(step: string[], sign: string): boolean {
  return step.length === 0 || step.some((choice) => sign >= choice.charAt(0) && sign <= choice.slice(-1));
}

/** Not a regular expression, whose time a pattern with many stars could make endless. */
function matches(steps: Step[], text: string): boolean {
  let [step, at, star, starAt] = [0, 0, -1, 0];
  while (at < text.length) {
    const next = steps[step];
    spend(1 + (next?.length ?? 0) / 2);
    if (next === null) [star, starAt] = [step++, at];
    else if (next && takes(next, text.charAt(at))) [step, at] = [step + 1, at + 1];
    else if (star >= 0) [step, at] = [star + 1, ++starAt];
    else return false;
  }
  return steps.slice(step).every((rest) => rest === null);
}

/** Tests a name in lower case. Without a slash the pattern is for the name alone, and with one for the end of its path. */
export function globOf(given: string): (name: string) => boolean {
  const alternatives = withBracesSpelt(given.trim().normalize().toLowerCase()).map((spelt) => {
    const pattern = spelt.replace(/^(\.?\/|\*\*\/)+/, '').replace(/\/$/, '/*');
    const hasFolder = pattern.includes('/');
    return {
      hasFolder,
      steps: stepsOf(hasFolder ? `*/${pattern}` : pattern),
      ending: /[^*?\]]*$/.exec(pattern)?.[0] ?? '',
    };
  });
  return (name) => {
    spend(2 * alternatives.length);
    return alternatives.some(
      ({ hasFolder, steps, ending }) =>
        name.endsWith(ending) && matches(steps, hasFolder ? `/${name}` : baseName(name)),
    );
  };
}
