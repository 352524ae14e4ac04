import { EVERYTHING, type FileFacts } from '#inspection';
import { type JsonObject, spend } from '#rules';
import type { FactsByKey, Inspecting } from '../check.js';
import { filesOf, listedFiles } from '../deposit/deposit.js';

export const ALL_FILES: Inspecting = {
  needs: EVERYTHING,
  wanted: (document) => listedFiles(document).map(({ key }) => key),
};

export function copyOfFacts(document: JsonObject, facts?: FactsByKey): Record<string, FileFacts> {
  const text = JSON.stringify(
    Object.fromEntries(filesOf(document, facts).map((file) => [file.key, file.facts])),
  );
  spend(text.length);
  return JSON.parse(text) as Record<string, FileFacts>;
}
