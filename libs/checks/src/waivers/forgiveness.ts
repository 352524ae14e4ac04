import { type Excuse } from '../runs/excuse.js';
import { isError } from '../runs/offences.js';
import type { Run } from '../runs/run.js';
import type { Subject } from '../subjects/subject.js';
import type { Waiver } from './waiver.js';

/** `waivers` come newest first. `existing` are the offences of the published revision, where those are allowed. */
export function excuseFor(
  run: Run,
  subject: Subject,
  waivers: readonly Waiver[],
  existing: readonly string[],
): Excuse | null {
  const granted = waivers.filter(({ configId, granted }) => configId === run.configId && granted);
  if (run.outcome === 'passed' || granted.length + existing.length === 0) return null;
  const { listed, all } = run.chargesAgainst(subject);

  const whole = granted.find((waiver) => waiver.coversWhole(run, subject));
  if (whole)
    return {
      complete: true,
      spotless: true,
      diagnostics: listed.map(({ index }) => index),
      waiver: whole.granted,
    };

  const forgiven = new Set([
    ...existing.filter(isError),
    ...granted.flatMap(({ offences }) => offences ?? []),
  ]);
  const excused = listed.filter(({ offences }) => offences.every((offence) => forgiven.has(offence)));
  const unlisted = all.slice(listed.reduce((sum, { offences }) => sum + offences.length, 0));
  const used = new Set([
    ...excused.flatMap(({ offences }) => offences),
    ...unlisted.filter((offence) => forgiven.has(offence)),
  ]);
  if (used.size === 0) return null;
  const left = all.filter((offence) => !forgiven.has(offence));
  return {
    complete: !left.some(isError),
    spotless: left.length === 0,
    diagnostics: excused.map(({ index }) => index),
    waiver: granted.find(({ offences }) => offences?.some((offence) => used.has(offence)))?.granted ?? null,
  };
}
