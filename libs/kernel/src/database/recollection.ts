/**
 * What one transaction has read. Modules do not know of each other, so several ask for the same facts in one save.
 * An answer is forgotten when the transaction writes one of its tables, and all are after a statement that does not say
 * what it writes. A lock is such a statement, since whoever held it may have changed anything.
 */
export class Recollection {
  private readonly answers = new Map<string, { tables: readonly string[]; value: Promise<unknown> }>();

  recall<T>(key: string, tables: readonly string[], read: () => Promise<T>): Promise<T> {
    const known = this.answers.get(key);
    if (known) return known.value as Promise<T>;
    // Kept before it has arrived, so that a write which is sent behind it makes it forgotten.
    const value = read();
    this.answers.set(key, { tables, value });
    return value;
  }

  keep(key: string, tables: readonly string[], value: unknown): void {
    this.answers.set(key, { tables, value: Promise.resolve(value) });
  }

  /** With no tables given, everything. */
  forget(written?: readonly string[]): void {
    if (written?.length === 0) return;
    for (const [key, { tables }] of this.answers) {
      if (!written || tables.some((table) => written.includes(table))) this.answers.delete(key);
    }
  }
}
