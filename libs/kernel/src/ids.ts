import { hash, randomBytes } from 'node:crypto';
import { canonicalJson } from '#rules';

export function isUuid(text: string): boolean {
  return /^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$/i.test(text);
}

/** Whether the text can be compared with a bigint column. */
export function isSerial(text: string): boolean {
  return /^[1-9]\d{0,17}$/.test(text);
}

export function newSecret(): string {
  return randomBytes(32).toString('hex');
}

export function sha256(text: string): string {
  return hash('sha256', text, 'base64url');
}

/** Equal for equal JSON values, whatever the order of their keys. */
export function fingerprint(value: unknown): string {
  return sha256(canonicalJson(value));
}
