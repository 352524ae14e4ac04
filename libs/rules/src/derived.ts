import { spend } from './budget.js';
import { childOf, isObject, type Json, type JsonObject } from './json.js';
import type { Expression } from './language.js';
import { schemeOfPerson, schemeOfWork } from './schemes.js';

/**
 * InvenioRDM fills in a person's `name` and an identifier's `scheme` when a draft is saved, and rules written for it
 * count on both. Here a record is kept as it was given, so they are filled in for the rules alone.
 */

type Derive = (value: Json) => Json;

const STEPS_PER_ITEM = 4;
const STEPS_PER_KEY_COPIED = 4;
const STEPS_TO_DETECT = 60;

/** Whether the expressions name a derived key anywhere. Other rules are spared the work. */
export function mentionsDerived(expressions: readonly Expression[]): boolean {
  return /[".](name|scheme)"/.test(JSON.stringify(expressions));
}

/** For the path of a derived field, that of the object it is derived from. Any other path is left as it is. */
export function sourceOf(path: string): string {
  return /^(metadata\..*(\.person_or_org(?=\.name$)|\.\d+(?=\.scheme$)))/.exec(path)?.[1] ?? path;
}

/** A record with its derived fields. It shares with the original all that lacks none, and is the original if nothing does. */
export class Derivation {
  readonly document: JsonObject;
  private readonly originals = new Map<Json, Json>();

  constructor(record: JsonObject) {
    const ofPerson = this.each((entry) => this.withScheme(entry, schemeOfPerson));
    const works = this.each((entry) => this.withScheme(entry, schemeOfWork));
    const person: Derive = (value) => this.at(this.withName(value), 'identifiers', ofPerson);
    const people = this.each((entry) => this.at(entry, 'person_or_org', person));
    const lists = {
      creators: people,
      contributors: people,
      identifiers: works,
      related_identifiers: works,
      references: works,
    };
    this.document = this.at(record, 'metadata', (metadata) =>
      Object.entries(lists).reduce((value, [key, derive]) => this.at(value, key, derive), metadata),
    ) as JsonObject;
  }

  /** An object or a list as the record has it. Findings show that, and waivers are tied to it. */
  asGiven(value: Json): Json {
    return this.originals.get(value) ?? value;
  }

  private withName(person: Json): Json {
    // A name that is given is the one that gets published, so it is the one to judge.
    if (childOf(person, 'type') !== 'personal' || textOf(person, 'name') !== '') return person;
    const name = [textOf(person, 'family_name'), textOf(person, 'given_name')].filter(Boolean).join(', ');
    return name === '' ? person : this.set(person, 'name', name);
  }

  private withScheme(entry: Json, detect: (identifier: string) => string | undefined): Json {
    const identifier = textOf(entry, 'identifier');
    if (identifier === '') return entry;
    const given = textOf(entry, 'scheme');
    if (given === '') spend(STEPS_TO_DETECT + identifier.length);
    const scheme = given === '' ? detect(identifier) : given.toLowerCase();
    return scheme === undefined ? entry : this.set(entry, 'scheme', scheme);
  }

  private at(parent: Json, key: string, derive: Derive): Json {
    const child = isObject(parent) ? childOf(parent, key) : undefined;
    return child === undefined ? parent : this.set(parent, key, derive(child));
  }

  private each(derive: Derive): Derive {
    return (list) => {
      if (!Array.isArray(list)) return list;
      spend(STEPS_PER_ITEM * list.length);
      let copy: Json[] | undefined;
      list.forEach((item, index) => {
        const derived = derive(item);
        if (derived !== item) (copy ??= [...list])[index] = derived;
      });
      return copy ? this.standingFor(list, copy) : list;
    };
  }

  private set(parent: Json, key: string, value: Json): Json {
    if (!isObject(parent) || parent[key] === value) return parent;
    const keys = Object.keys(parent).length;
    // The engine keeps an object of many keys in a far slower form.
    spend(keys * (keys > 100 ? 100 : STEPS_PER_KEY_COPIED));
    return this.standingFor(parent, { ...parent, [key]: value });
  }

  private standingFor(original: Json, copy: Json): Json {
    this.originals.set(copy, this.asGiven(original));
    return copy;
  }
}

function textOf(parent: Json, key: string): string {
  const text = childOf(parent, key);
  if (typeof text !== 'string') return '';
  spend(text.length / 16);
  return text.trim();
}
