import { spend } from '#rules';

/** Finds the extension in a file's name, among the versions, part numbers and compressions that may stand around it. */

export interface Extension {
  /** In lower case and without a dot; for `a.csv.gz` it is `csv`. */
  extension: string;
  /** The extension with any compression around it: `csv.gz`. */
  fullExtension: string;
  /** It is one of several numbered or lettered files, and so may be only a piece of one in this format. */
  part?: true;
}

type IsKnown = (extension: string) => boolean;

const COMPRESSIONS = new Set('gz gzip bgz bz bz2 xz zst zstd lz lz4 lzma lzo br z'.split(' '));
const SPLIT_ARCHIVES = new Set([...COMPRESSIONS, ...'zip tar tgz 7z rar iso'.split(' ')]);

/** The volumes that archivers name after themselves: `.z01`, `.zx01`, `.r00`. */
const VOLUME = /^(z|zx|r)\d{2,3}$/;
const VOLUME_OF: Record<string, string> = { z: 'zip', zx: 'zipx', r: 'rar' };

const PART = /^(\d+|(part|split|chunk|vol)[-_]?(\d+(of\d+)?|[a-z]{2,3})?)$/;
const COPY = /^(bak|backup|old|orig|copy|new|tmp|final|v\d+)$/;
/** What browsers, editors and people put straight after an extension: `xlsx (1)`, `xlsx~`, `xlsx_old`. */
const MARKED = /^([a-z\d]{2,12}?)(~| ?\(\d+\)|[ _-](\d+|bak|backup|old|orig|copy|new|final|v\d+))$/;

const VERSION = /^(x|(v|rc|alpha|beta|dev|post|pre|rev)\d*|final|draft|latest|stable|release|snapshot)$/;
/** Names that by custom are followed by a variant, as in `LICENSE.MIT` and `Dockerfile.gpu`. */
const CUSTOMARY_NAME =
  /^((un)?licen[cs]es?|copying|copyright|notice|readme|install|changelog|changes|news|authors|todo|version|(gnu)?makefile|make|makevars|dockerfile|containerfile|singularity|apptainer|snakefile|jenkinsfile|env)$/;

/** Undefined if the name has none. One that `isKnown` is taken at its word, whatever else it looks like. */
export function extensionOf(key: string, isKnown: IsKnown): Extension | undefined {
  spend(10 + key.length / 8);
  const name = key
    .slice(key.lastIndexOf('/') + 1)
    .trim()
    .toLowerCase();
  // A leading dot hides a file; it does not start an extension.
  const [stem = '', ...suffixes] = name.split('.').filter(Boolean);
  const known = knownExtension(suffixes, isKnown);
  if (known) return known;
  const outer = suffixes.at(-1);
  if (outer === undefined || CUSTOMARY_NAME.test(stem) || isOnlyMoreName(outer, suffixes.at(-2) ?? stem))
    return undefined;
  return { extension: outer, fullExtension: outer };
}

/** Goes inwards from the end of the name, for as long as the suffixes only wrap something else. */
function knownExtension(suffixes: string[], isKnown: IsKnown): Extension | undefined {
  let found: Extension | undefined;
  let part = false;
  for (let at = suffixes.length - 1; at >= 0; at--) {
    spend(10);
    const suffix = suffixes[at] ?? '';
    if (isLetteredPart(suffix, suffixes[at - 1], isKnown)) {
      part = true;
      continue;
    }
    const volumeOf = isKnown(suffix) ? undefined : VOLUME_OF[VOLUME.exec(suffix)?.[1] ?? ''];
    const extension = volumeOf ?? [suffix, MARKED.exec(suffix)?.[1]].find((each) => each && isKnown(each));
    if (extension === undefined) {
      if (PART.test(suffix)) part ||= !found;
      else if (!COPY.test(suffix)) break;
      continue;
    }
    // In `sample.R01.gz` the number is the sample's.
    if (volumeOf && found) break;
    part ||= volumeOf !== undefined;
    const fullExtension = found ? `${extension}.${found.fullExtension}` : extension;
    found = { extension, fullExtension, ...(part && { part }) };
    if (!COMPRESSIONS.has(extension)) break;
  }
  return found;
}

/** `split` names its pieces `aa`, `ab` and so on, and some of those are extensions too. */
function isLetteredPart(suffix: string, inner: string | undefined, isKnown: IsKnown): boolean {
  if (!SPLIT_ARCHIVES.has(inner ?? '')) return false;
  return /^a[a-z]$/.test(suffix) || (/^[a-z]{2}$/.test(suffix) && !isKnown(suffix));
}

/** As after the dot in `release 1.2`, `tool-1.0b2`, `data_v1.0_final` or `Dr. Lee's notes`. */
function isOnlyMoreName(suffix: string, before: string): boolean {
  return (
    /[\s_,()+-]/.test(suffix) ||
    PART.test(suffix) ||
    VERSION.test(suffix) ||
    (/^\d/.test(suffix) && /\d$/.test(before))
  );
}
