declare module 'edtf' {
  /** Throws where the text is not EDTF within the constraints. */
  export function parse(text: string, constraints: { level: number; types: string[] }): unknown;
}
