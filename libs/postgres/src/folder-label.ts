import { stat } from 'node:fs/promises';

/** A name for what belongs to one folder. It stays when the folder is moved, and differs for a copy. */
export async function folderLabel(folder: string): Promise<string> {
  const { dev, ino } = await stat(folder, { bigint: true });
  return `imprimatur-${dev.toString(36)}-${ino.toString(36)}`;
}
