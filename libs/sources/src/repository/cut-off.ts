import type { Response } from 'undici';

export class CutOff extends Error {
  constructor() {
    super('the answer is cut off');
  }
}

/** undici gives no code to a connection that was to close, and does so before the last chunk. */
export function isCutOff(error: unknown): boolean {
  if (!(error instanceof Error)) return false;
  if (error.name === 'HTTPParserError') return error.message.includes('Invalid EOF state');
  return error instanceof CutOff || isCutOff(error.cause);
}

/** With neither a length nor chunks, the end of the connection is the end of the answer. */
export function mayEndUnnoticed({ status, headers }: Response): boolean {
  return status === 200 && !headers.has('content-length') && !headers.has('transfer-encoding');
}

/** Whether it is empty, or JSON that stops within a value. */
export function endsMidway(body: Buffer): boolean {
  const text = body.toString('latin1').trim();
  if (!/^[[{]/.test(text)) return text === '';
  let depth = 0;
  let inString = false;
  // In JSON Lines, damage to an earlier line says nothing about the end.
  const start = text.startsWith('{') ? text.lastIndexOf('\n{') + 1 : 0;
  for (let at = start; at < text.length; at++) {
    const character = text.charAt(at);
    if (character === '"') inString = !inString;
    else if (inString) at += character === '\\' ? 1 : 0;
    else if (character === '{' || character === '[') depth++;
    else if (character === '}' || character === ']') depth--;
  }
  return inString || depth > 0;
}
