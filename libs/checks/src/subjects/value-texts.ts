import { canonicalJson, type Json, spend, spendOnAllOf } from '#rules';

const MAX_KEPT_LENGTH = 32 * 1024 * 1024;

/** The canonical JSON of a document's values. Many rules ask about the same ones, and only the first pays in full. */
export class ValueTexts {
  private readonly known = new Map<object, string>();
  private keptLength = 0;

  of(value: Json): string {
    if (typeof value !== 'object' || value === null) {
      if (typeof value === 'string') spend(value.length / 8);
      return JSON.stringify(value);
    }
    let text = this.known.get(value);
    if (text === undefined) {
      spendOnAllOf(value);
      text = canonicalJson(value);
      if ((this.keptLength += text.length) <= MAX_KEPT_LENGTH) this.known.set(value, text);
    }
    // Whoever asks goes on to hash it.
    spend(text.length / 16);
    return text;
  }
}
