import { api, ApiError, ask, sessionHeaders } from '../../api/client';
import type { DraftEditor } from './editor';

/** The three steps of an upload. One that broke off earlier is taken up again. */
export async function uploadFile(
  editor: DraftEditor,
  file: File,
  signal: AbortSignal,
  onProgress: (share: number) => void,
): Promise<void> {
  const path = { ...editor.address.params.path, key: file.name };
  const existing = editor.state.files.find(({ key }) => key === file.name);
  if (existing?.status === 'completed')
    throw new Error('There is a file of this name already. Delete it first to replace it.');
  if (!existing)
    await ask(api.POST('/api/records/{id}/draft/files', { ...editor.address, body: [{ key: file.name }] }));
  const url = `/api/records/${path.id}/draft/files/${encodeURIComponent(path.key)}/content`;
  if (await send(url, file, signal, onProgress))
    await ask(api.POST('/api/records/{id}/draft/files/{key}/commit', { params: { path } }));
  else await ask(api.DELETE('/api/records/{id}/draft/files/{key}', { params: { path } }));
}

/** False if it was cancelled. `fetch` does not tell how much it has sent. */
function send(
  url: string,
  file: File,
  signal: AbortSignal,
  onProgress: (share: number) => void,
): Promise<boolean> {
  if (signal.aborted) return Promise.resolve(false);
  return new Promise((resolve, reject) => {
    const request = new XMLHttpRequest();
    request.open('PUT', url);
    request.responseType = 'json';
    const headers = { ...sessionHeaders(), 'content-type': 'application/octet-stream' };
    for (const [name, value] of Object.entries(headers)) request.setRequestHeader(name, value);
    request.upload.onprogress = ({ loaded, total }) => onProgress(loaded / Math.max(total, 1));
    request.onload = () => {
      if (request.status === 200) resolve(true);
      else reject(ApiError.from(request.status, request.response));
    };
    request.onerror = () => reject(ApiError.unreachable());
    request.onabort = () => resolve(false);
    signal.addEventListener('abort', () => request.abort());
    request.send(file);
  });
}
