/** Its bytes, and 20 more for each object and list, which take far more memory than text. */
export function weightOf(value: unknown): number {
  const json = JSON.stringify(value);
  let containers = 0;
  for (const mark of '{[') {
    for (let at = json.indexOf(mark); at !== -1; at = json.indexOf(mark, at + 1)) containers += 1;
  }
  return Buffer.byteLength(json) + 20 * containers;
}
