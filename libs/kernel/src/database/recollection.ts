/**
 * What one transaction has read. Modules do not know of each other, so several ask for the same facts in one save.
 * An answer is forgotten when the transaction writes one of its tables, and all are when it takes a lock,
 * since whoever held that may have changed anything.
 */
export class Recollection {
  private readonly answers = new Map<string, { tables: readonly string[]; value: unknown }>();

  async recall<T>(key: string, tables: readonly string[], read: () => Promise<T>): Promise<T> {
    const known = this.answers.get(key);
    if (known) return known.value as T;
    const value = await read();
    this.keep(key, tables, value);
    return value;
  }

  keep(key: string, tables: readonly string[], value: unknown): void {
    this.answers.set(key, { tables, value });
  }

  forget(written: readonly string[] | 'everything'): void {
    if (written.length === 0) return;
    for (const [key, { tables }] of this.answers) {
      if (written === 'everything' || tables.some((table) => written.includes(table)))
        this.answers.delete(key);
    }
  }
}
