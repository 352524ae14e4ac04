import { fingerprint } from '#kernel';
import { leadingKeys, type Text } from '#rules';
import { FILE_ENTRIES, isInFiles, offenceKey } from './offences.js';
import type { StoredDiagnostic, StoredResult } from './stored-result.js';

type Digests = ReadonlyMap<string, string>;

/** A result's offences as waivers know them. */
export interface Charges {
  listed: { index: number; offences: string[] }[];
  /** Those, and then the unlisted ones. */
  all: string[];
}

/**
 * Ties each offence on a file to the bytes that the file has now, so that a waiver of it holds for no others. This is not
 * done when the result is stored, since a check that names a file without reading it keeps its result when that is replaced.
 */
export function chargesOf(result: StoredResult | null, { digests }: { digests: Digests }): Charges {
  const ties = new Ties(digests, result?.outside ?? false);
  const listed = (result?.diagnostics ?? []).flatMap((diagnostic, index) =>
    diagnostic.offences ? { index, offences: ties.tie(diagnostic, diagnostic.offences) } : [],
  );
  const all = [
    ...listed.flatMap(({ offences }) => offences),
    ...(result?.unlistedOffences ?? []),
    ...(result?.unlistedFileOffences ?? []).map((offence) => tied(offence, ties.toAllFiles())),
  ];
  return { listed, all };
}

class Ties {
  private ofAll: string | undefined;

  constructor(
    private readonly digests: Digests,
    /** Our own checks name a file in one way. A service or a plugin may do so in any, so every doubt ties. */
    private readonly outside: boolean,
  ) {}

  /** Each by the finding's paths and that of its own value, so that mending one file leaves the others waived. */
  tie(diagnostic: StoredDiagnostic, offences: string[]): string[] {
    if (this.digests.size === 0) return offences;
    if (diagnostic.onAnyFile) return offences.map((offence) => tied(offence, this.toAllFiles()));
    const paths = diagnostic.valuePaths ?? diagnostic.values.map(({ path }) => path);
    const places = diagnostic.error_path.filter(isInFiles);
    const placed = places.flatMap((path) => this.filesAt(path));
    const known = new Map<string, string | undefined>();
    return offences.map((offence, index) => {
      const path = paths[index % paths.length] ?? '';
      const own = isInFiles(path) ? path : '';
      if (!known.has(own)) {
        const named = [...placed, ...this.filesAt(own)];
        known.set(own, this.bytesOf(named, places.length > 0 || own !== '', diagnostic.message));
      }
      return tied(offence, known.get(own));
    });
  }

  toAllFiles(): string | undefined {
    return (this.ofAll ??= this.toFiles([...this.digests.keys()]));
  }

  private bytesOf(named: string[], isAboutFiles: boolean, message: Text): string | undefined {
    if (named.length > 0 || !this.outside) return this.toFiles(named);
    if (isAboutFiles) return this.toAllFiles();
    const wording = (typeof message === 'string' ? [message] : Object.values(message)).join('\n');
    return this.toFiles([...this.digests.keys()].filter((key) => key.includes('.') && wording.includes(key)));
  }

  /** `a.csv.gz` may be that file, or something inside `a.csv` or `a`. */
  private filesAt(path: string): string[] {
    if (!path.startsWith(FILE_ENTRIES)) return [];
    const rest = path.slice(FILE_ENTRIES.length);
    if (!this.outside && this.digests.has(rest)) return [rest];
    return leadingKeys(rest).filter((key) => this.digests.has(key));
  }

  private toFiles(keys: string[]): string | undefined {
    if (keys.length === 0) return undefined;
    return fingerprint(Object.fromEntries(keys.map((key) => [key, this.digests.get(key)])));
  }
}

function tied(offence: string, bytes: string | undefined): string {
  return bytes === undefined ? offence : offenceKey(offence, [offence, bytes]);
}
