import { endOfString } from '#rules';

/** In a path, stands for every item of a list. */
export const EACH = Symbol('each item');

type Step = string | typeof EACH;

/**
 * The values at a path in valid JSON, as they are written, since parsing rounds whole numbers beyond 2^53.
 * It does not recurse, because a neighbouring value may be nested without end.
 */
export function textsAt(json: string, path: Step[]): string[] {
  const texts: string[] = [];
  const trail: Step[] = [];
  let valueStart = 0;
  let latestString = '""';
  const isThere = (): boolean => trail.length === path.length && trail.every((step, at) => step === path[at]);
  for (let at = 0; at < json.length; at++) {
    const character = json[at];
    if (character === '"') {
      latestString = json.slice(at, endOfString(json, at));
      at += latestString.length - 1;
      continue;
    }
    if (character === ',' || character === '}' || character === ']') {
      const text = isThere() ? json.slice(valueStart, at).trim() : '';
      if (text !== '') texts.push(text);
      if (character !== ',') {
        trail.pop();
        continue;
      }
    } else if (character === '{' || character === '[') trail.push(character === '[' ? EACH : '');
    else if (character === ':') trail[trail.length - 1] = JSON.parse(latestString) as string;
    else continue;
    if (trail.length === path.length) valueStart = at + 1;
  }
  return texts;
}
