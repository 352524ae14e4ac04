import { canonicalJson, isObject, type Json, type JsonObject, jsonEquals } from '#rules';
import { JOURNAL } from './places';

type Value = Json | undefined;

/** A field that two people changed in different ways. */
export interface Clash {
  keys: string[];
  theirs: Value;
}

/** Fields that the form shows as several independent inputs. */
const COMPOUND = [JOURNAL, 'access.embargo'];

/** Takes each field from the side that changed it. Where both did, mine stays and theirs is in `clashes`. */
export function merge(
  base: JsonObject,
  mine: JsonObject,
  theirs: JsonObject,
): { merged: JsonObject; clashes: Clash[] } {
  const clashes: Clash[] = [];
  function combine(keys: string[], was: Value, my: Value, their: Value): Value {
    if (jsonEquals(my, was) || jsonEquals(my, their)) return their;
    if (jsonEquals(their, was)) return my;
    const sides = [was, my, their].map((side) => side ?? {});
    if ((keys.length > 1 && !COMPOUND.includes(keys.join('.'))) || !sides.every(isObject)) {
      clashes.push({ keys, theirs: their });
      return my;
    }
    const names = new Set(sides.flatMap((side) => Object.keys(side)));
    return Object.fromEntries(
      [...names].flatMap((name) => {
        const [a, b, c] = sides.map((side) => memberAt(side, [name]));
        const value = combine([...keys, name], a, b, c);
        return value === undefined ? [] : [[name, value]];
      }),
    );
  }
  return { merged: combine([], base, mine, theirs) as JsonObject, clashes };
}

/** By keys, since a key may have a dot in it. */
export function memberAt(holder: Value, keys: string[]): Value {
  return keys.reduce<Value>(
    (value, key) => (isObject(value) && Object.hasOwn(value, key) ? value[key] : undefined),
    holder,
  );
}

/** Two texts or two lists as one; nothing for other values. */
export function both(mine: Value, theirs: Value): Value {
  if (typeof mine === 'string' && typeof theirs === 'string') return `${theirs} ${mine}`;
  return Array.isArray(mine) && Array.isArray(theirs) ? [...theirs, ...onlyIn(mine, theirs)] : undefined;
}

export function onlyIn(list: Json[], other: Json[]): Json[] {
  const known = new Set(other.map(canonicalJson));
  return list.filter((item) => !known.has(canonicalJson(item)));
}
