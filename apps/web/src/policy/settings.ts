import { isObject, jsonEquals, type JsonObject, MAX_DOCUMENT_DEPTH, nestsDeeperThan } from '#rules';
import type { Schema } from '../api/client';

export type Config = Schema<'Config'>;

/** What a manager sets, as against what the server adds. */
export type Settings = Pick<
  Config,
  'check_id' | 'severity' | 'order' | 'enabled' | 'target_type' | 'enforce_at' | 'existing_problems'
> & { params: JsonObject };

export function settingsOf(config: Config): Settings {
  const { check_id, severity, order, enabled, target_type, enforce_at, existing_problems } = config;
  const params = config.params as JsonObject;
  return { check_id, params, severity, order, enabled, target_type, enforce_at, existing_problems };
}

export function changesFrom(before: Settings, after: Settings): Partial<Settings> {
  return Object.fromEntries(
    Object.entries(after).filter(([key, value]) => !jsonEquals(value, before[key as keyof Settings])),
  );
}

export function asJson(value: unknown): string {
  return JSON.stringify(value, null, 2);
}

export function parseParams(text: string): { params: JsonObject } | { fault: string } {
  let params: unknown;
  try {
    params = JSON.parse(text);
  } catch (error) {
    return { fault: (error as SyntaxError).message };
  }
  if (!isObject(params)) return { fault: 'It must be an object, between { and }.' };
  return nestsDeeperThan(params, MAX_DOCUMENT_DEPTH)
    ? { fault: `It may be nested at most ${MAX_DOCUMENT_DEPTH} deep.` }
    : { params };
}

/** The new `order` of those configs that need one for the list to read as `wanted`. Locked ones keep theirs. */
export function reordering<Item extends { order: number }>(
  wanted: Item[],
  isLocked: (item: Item) => boolean,
): { item: Item; order: number }[] {
  const places = wanted.map((item) => ({ item, order: item.order }));
  let previous = -Infinity;
  for (const place of places) {
    if (!isLocked(place.item)) place.order = Math.max(place.order, previous + 1);
    previous = place.order;
  }
  let next = Infinity;
  for (const place of places.toReversed()) {
    if (!isLocked(place.item)) place.order = Math.min(place.order, next - 1);
    next = place.order;
  }
  return places.filter(({ item, order }) => order !== item.order);
}

export function nextOrder(configs: Config[]): number {
  return Math.max(-1, ...configs.map(({ order }) => order)) + 1;
}
