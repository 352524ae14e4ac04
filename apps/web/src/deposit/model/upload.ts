import { api, ApiError, ask, type Schema, sessionHeaders } from '../../api/client';
import type { DraftEditor } from './editor';

/** A larger file goes in parts, so that a break costs only one of them. */
const LEAST_PART_SIZE = 8 * 1024 ** 2;
const MAX_PARTS = 1000;

/** As the reason of an abort: the page is left, and the parts that have arrived are kept for another try. */
export const LEFT = 'left';

/** The three steps of an upload. One that broke off earlier is taken up again. */
export async function uploadFile(
  editor: DraftEditor,
  file: File,
  signal: AbortSignal,
  onProgress: (share: number) => void,
): Promise<void> {
  const path = { ...editor.address.params.path, key: file.name };
  const remove = (): Promise<unknown> =>
    ask(api.DELETE('/api/records/{id}/draft/files/{key}', { params: { path } }));
  const url = `/api/records/${path.id}/draft/files/${encodeURIComponent(path.key)}/content`;

  let entry = editor.state.files.find(({ key }) => key === file.name);
  if (entry?.status === 'completed')
    throw new Error('There is a file of this name already. Delete it first to replace it.');
  if (!entry || localStorage.getItem(url) !== signatureOf(file, entry)) {
    if (entry) await remove();
    entry = await start(editor, file);
    if (entry.transfer.type === 'M') localStorage.setItem(url, signatureOf(file, entry));
  }

  const { type, parts = 1, part_size: size = file.size, received = [] } = entry.transfer;
  for (let part = 1; part <= parts && !signal.aborted; part++) {
    if (received.includes(part)) continue;
    const from = (part - 1) * size;
    await send(type === 'M' ? `${url}/${String(part)}` : url, file.slice(from, from + size), signal, (sent) =>
      onProgress((from + sent) / Math.max(file.size, 1)),
    );
  }
  if (signal.reason === LEFT && type === 'M') return;
  if (signal.aborted) await remove();
  else await ask(api.POST('/api/records/{id}/draft/files/{key}/commit', { params: { path } }));
  localStorage.removeItem(url);
}

async function start(editor: DraftEditor, { name: key, size }: File): Promise<Schema<'File'>> {
  const part_size = Math.max(LEAST_PART_SIZE, Math.ceil(size / MAX_PARTS));
  const transfer = { type: 'M', part_size, parts: Math.ceil(size / part_size) } as const;
  const body = [size > part_size ? { key, size, transfer } : { key }];
  const { entries } = await ask(api.POST('/api/records/{id}/draft/files', { ...editor.address, body }));
  return entries[0] as Schema<'File'>;
}

/** Parts of another file of the same name and size must never be joined with these. */
function signatureOf({ size, lastModified }: File, { created }: Schema<'File'>): string {
  return [created, size, lastModified].join(' ');
}

/** It ends early if it is cancelled. `fetch` does not tell how much it has sent. */
function send(
  url: string,
  bytes: Blob,
  signal: AbortSignal,
  onProgress: (sent: number) => void,
): Promise<void> {
  return new Promise((resolve, reject) => {
    const request = new XMLHttpRequest();
    const abort = (): void => request.abort();
    request.open('PUT', url);
    request.responseType = 'json';
    const headers = { ...sessionHeaders(), 'content-type': 'application/octet-stream' };
    for (const [name, value] of Object.entries(headers)) request.setRequestHeader(name, value);
    request.upload.onprogress = ({ loaded }) => onProgress(loaded);
    request.onload = () => {
      if (request.status === 200) resolve();
      else reject(ApiError.from(request.status, request.response));
    };
    request.onerror = () => reject(ApiError.unreachable());
    request.onabort = () => resolve();
    request.onloadend = () => signal.removeEventListener('abort', abort);
    signal.addEventListener('abort', abort);
    request.send(bytes);
  });
}
