import { labelIn, type Vocabulary } from '../../shared/vocabularies';

export interface Naming {
  names: string[];
  nameOf: (id: string) => string;
  /** Text that names nothing is an id itself. */
  idOf: (text: string) => string;
  /** The names that go with what has been typed; all of them once one is chosen. */
  matching: (text: string) => string[];
}

/** Lets an input show names and hold ids. Namesakes are told apart by their ids. */
export function naming(vocabulary: Vocabulary): Naming {
  const given = Object.values(vocabulary);
  const entries = Object.entries(vocabulary).map(([id, name]): [string, string] => [
    id,
    given.indexOf(name) === given.lastIndexOf(name) ? name : `${name} (${id})`,
  ]);
  const unique = Object.fromEntries(entries);
  const names = entries.map(([, name]) => name);
  return {
    names,
    nameOf: (id) => labelIn(unique, id),
    idOf: (text) =>
      Object.hasOwn(unique, text)
        ? text
        : (entries.find(([, name]) => name.toLowerCase() === text.toLowerCase())?.[0] ?? text),
    matching: (text) =>
      names.includes(text)
        ? names
        : entries
            .filter((entry) =>
              entry.some((part) => wordsFor(text).some((word) => part.toLowerCase().includes(word))),
            )
            .map(([, name]) => name),
  };
}

const OUR_WORDS = {
  author: 'creator',
  orcid: 'creator',
  license: 'licence',
  abstract: 'description',
  grant: 'funding',
  tag: 'keyword',
};

/** What has been typed, and what it is called here. */
function wordsFor(text: string): string[] {
  const typed = text.trim().toLowerCase();
  const meant = Object.entries(OUR_WORDS).filter(
    ([theirs]) => typed.length > 2 && `${theirs}s`.startsWith(typed),
  );
  return [typed, ...meant.map(([, ours]) => ours)];
}
