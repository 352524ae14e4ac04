import { childOf, isObject, type Json, type JsonObject } from '#rules';

function isEmpty(value: Json | undefined): boolean {
  if (typeof value === 'string') return value.trim() === '';
  return (
    value === undefined || value === null || (typeof value === 'object' && Object.keys(value).length === 0)
  );
}

/** The members that have a value, since a rule tells a missing field from an empty one. */
export function filled(members: Record<string, Json | undefined>): JsonObject {
  return Object.fromEntries(Object.entries(members).filter(([, value]) => !isEmpty(value))) as JsonObject;
}

/** A reference to an entry of a vocabulary, whose ids are in lower case. */
export function term(id: string | undefined): JsonObject | undefined {
  return id === undefined ? undefined : { id: id.toLowerCase() };
}

/** Reads an object of any shape, and keeps track of what was not read, so that nothing is lost in silence. */
export class Fields {
  private readonly read = new Set<string>();
  private readonly rejected = new Set<string>();
  private readonly children: [key: string, fields: Fields][] = [];

  constructor(
    private readonly members: JsonObject,
    /** Shared by all the parts of one document. */
    readonly caveats = new Set<string>(),
  ) {}

  has(key: string): boolean {
    return !isEmpty(childOf(this.members, key));
  }

  raw(key: string): Json | undefined {
    this.read.add(key);
    return childOf(this.members, key);
  }

  text(key: string): string | undefined {
    return this.asText(key, this.raw(key));
  }

  number(key: string): number | undefined {
    const text = this.text(key);
    if (Number.isFinite(Number(text))) return Number(text);
    if (text !== undefined) this.reject(key);
    return undefined;
  }

  texts(key: string): string[] {
    return this.items(key).flatMap((item) => this.asText(key, item) ?? []);
  }

  object(key: string): Fields {
    return this.asObject(key, this.raw(key)) ?? new Fields({}, this.caveats);
  }

  /** With `shorthand`, an item may be a bare text, which stands for that member. */
  objects(key: string, shorthand?: string): Fields[] {
    return this.items(key).flatMap((item) => {
      const isBare = shorthand !== undefined && typeof item !== 'object' && !isEmpty(item);
      return this.asObject(key, isBare ? { [shorthand]: item } : item) ?? [];
    });
  }

  /** For what is no part of a record's content, or repeats another field. */
  ignore(...keys: string[]): void {
    for (const key of keys) this.read.add(key);
  }

  /** For a value that was read and is of no use. */
  reject(key: string): void {
    this.rejected.add(key);
  }

  /** As dotted paths without the places in lists. */
  leftOut(): string[] {
    const unread = Object.keys(this.members).filter((key) => !this.read.has(key) && this.has(key));
    const below = this.children.flatMap(([key, child]) => child.leftOut().map((path) => `${key}.${path}`));
    return [...new Set([...unread, ...this.rejected, ...below])];
  }

  /** A single value counts as a list of one. */
  private items(key: string): Json[] {
    const value = this.raw(key) ?? [];
    return Array.isArray(value) ? value : [value];
  }

  private asText(key: string, value: Json | undefined): string | undefined {
    if (isEmpty(value)) return undefined;
    if (typeof value === 'string' || typeof value === 'number') return String(value).trim();
    this.reject(key);
    return undefined;
  }

  private asObject(key: string, value: Json | undefined): Fields | undefined {
    if (isEmpty(value)) return undefined;
    if (!isObject(value)) {
      this.reject(key);
      return undefined;
    }
    const child = new Fields(value, this.caveats);
    this.children.push([key, child]);
    return child;
  }
}
