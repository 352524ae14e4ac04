/** The Content-Security-Policy lets in only the style elements that carry this. */
export const STYLE_NONCE = document.querySelector<HTMLMetaElement>('meta[name="style-nonce"]')?.nonce ?? '';
