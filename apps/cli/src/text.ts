// What a terminal obeys instead of showing: control codes, and the marks that reorder text.
// eslint-disable-next-line no-control-regex
const CONTROLS = /[\u0000-\u001f\u007f-\u009f\u202a-\u202e\u2066-\u2069]/g;
const CONTROLS_IN_JSON = /[\u007f-\u009f\u2028-\u202e\u2066-\u2069]/g;

function spellOut(character: string): string {
  return `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
}

/** Users' text on one line, with control codes spelt out. */
export function harmless(text: string): string {
  return text.replace(/[\t\n\r\u2028\u2029]+/g, ' ').replace(CONTROLS, spellOut);
}

/** JSON that parses to the same value, with the control codes that `JSON.stringify` leaves in spelt out. */
export function harmlessJson(value: unknown): string {
  return JSON.stringify(value).replace(CONTROLS_IN_JSON, spellOut);
}
