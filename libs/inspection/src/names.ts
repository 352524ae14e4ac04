// What a file's name alone says. The readers go by it, and so do the checks in asking for files.

const COMPRESSED = /\.(gz|bgz|bz2|xz|zst|lz|lz4|lzma|z)$/i;
const BUNDLE = /\.(zip|zipx|tar|tgz|tbz2?|txz|7z|rar|cab|arj|sitx?|cpio|iso|dmg|z\d\d)(\.\d+)?$/i;
const README = /(?<![a-z])(read[ _.-]?me|liesmich|lise[sz][ _-]?moi|l[eé]eme|leia-?me|leggimi)(?![a-z])/i;
const README_IN_CAMEL_CASE = /(Read[Mm]e|(?<![A-Z])README)(?![a-z])/;
const NO_DOCUMENT = /\.(png|jpe?g|gif|svg|webp|tiff?|mp4|py|pyc|sh|js|ts|r|m|ya?ml|json|css|log|aux|bak)$/i;
const OF_OTHERS = /(^|\/)(node_modules|site-packages|venv|renv|vendor|third[_-]party|\.[^/]+)\//;
const JUNK_FOLDER =
  /(?:^|\/)(__MACOSX|\.git|\.svn|\.Trashes|\.Spotlight-V100|\.fseventsd|\$RECYCLE\.BIN)(?:\/|$)/i;
const JUNK_FILE =
  /(?:^|\/)(\.?_?\.?DS_Store|Thumbs\.db|ehthumbs\.db|desktop\.ini|(?:~\$|\._|\.~lock\.)[^/]*)$/i;

export function baseName(name: string): string {
  return name.slice(name.lastIndexOf('/') + 1);
}

/** In lower case, and empty if there is none. */
export function extensionOf(name: string): string {
  const base = baseName(name);
  const dot = base.lastIndexOf('.');
  return dot > 0
    ? base
        .slice(dot + 1)
        .trim()
        .toLowerCase()
    : '';
}

/** The name of what a compressed file holds; any other name as it is. */
export function uncompressedName(name: string): string {
  return name.replace(COMPRESSED, '');
}

/** Whether it may hold several files. */
export function isBundle(name: string): boolean {
  const inner = uncompressedName(name);
  return BUNDLE.test(inner) || (inner !== name && extensionOf(inner) === '' && !isReadme(inner));
}

export function isArchive(name: string): boolean {
  return BUNDLE.test(name) || COMPRESSED.test(name);
}

/** The part of the name that makes it a leftover of an operating system or a program. */
export function junkIn(name: string): string | undefined {
  return (JUNK_FOLDER.exec(name) ?? JUNK_FILE.exec(name))?.[1];
}

export function isReadme(name: string): boolean {
  const base = baseName(name);
  if (!README.test(base) && !README_IN_CAMEL_CASE.test(base)) return false;
  return !NO_DOCUMENT.test(base) && !isArchive(base) && !OF_OTHERS.test(name) && junkIn(name) === undefined;
}

/** Whether it is a table of a kind that is read. */
export function isTable(name: string): boolean {
  return /\.(csv|tsv|xlsx|xlsm)$/i.test(name) && !isReadme(name) && junkIn(name) === undefined;
}

/** Whether it is a text in which addresses are not those of its authors. */
export function isDataText(name: string): boolean {
  const aboutTheWork =
    /(?<![a-z])(licen[cs]es?|copying|copyright|notice|authors|contribut(ors|ing)|credits|citation|change(s|log)|news|metadata)(?![a-z])/i;
  return /\.txt$/i.test(name) && !isReadme(name) && !aboutTheWork.test(baseName(name));
}

export function syntaxOf(name: string): 'json' | 'json-lines' | 'xml' | undefined {
  // These tools take comments in their settings.
  if (/(^|\/)(\.vscode\/|([tj]sconfig|\.?devcontainer|\.eslintrc)[^/]*$)/i.test(name)) return undefined;
  if (/\.(json|geojson|jsonld|ipynb)$/i.test(name)) return 'json';
  if (/\.(jsonl|ndjson)$/i.test(name)) return 'json-lines';
  return /\.(xml|xsd|xslt?|kml|gpx|svg|graphml|mzml|sbml|tei)$/i.test(name) ? 'xml' : undefined;
}
