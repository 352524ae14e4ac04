import { useEffect, useRef, useState } from 'react';
import { notifyFailure } from '../shared/notify';
import { LEFT, uploadFile } from './model/upload';
import { useEditor } from './use-deposit';

export interface Transfer {
  id: number;
  file: File;
  controller: AbortController;
  /** From 0 to 1. */
  share: number;
  failure?: string;
}

interface Uploads {
  transfers: Transfer[];
  add: (files: File[]) => void;
  /** Cancels it, if it is under way. */
  dismiss: (transfer: Transfer) => void;
}

/** Files on their way up, one after another. */
export function useUploads(): Uploads {
  const editor = useEditor();
  const [transfers, setTransfers] = useState<Transfer[]>([]);
  const queue = useRef<Transfer[]>([]);
  useEffect(() => {
    const waiting = queue.current;
    return () => waiting.forEach(({ controller }) => controller.abort(LEFT));
  }, []);

  const change = (id: number, changes: Partial<Transfer>): void =>
    setTransfers((all) =>
      all.map((transfer) => (transfer.id === id ? { ...transfer, ...changes } : transfer)),
    );
  const dismiss = ({ id, controller }: Transfer): void => {
    controller.abort();
    setTransfers((all) => all.filter((transfer) => transfer.id !== id));
  };

  const refresh = (): Promise<void> =>
    editor.refresh().catch((error: unknown) => notifyFailure(error as Error));

  async function send(transfer: Transfer): Promise<void> {
    const { id, file, controller } = transfer;
    if (controller.signal.aborted) return;
    try {
      if (!editor.state.draft?.files.enabled) await editor.save({ inPassing: true });
      await uploadFile(editor, file, controller.signal, (share) => change(id, { share }));
      await refresh();
      dismiss(transfer);
    } catch (error) {
      change(id, { failure: (error as Error).message });
      await refresh();
    }
  }

  async function drain(): Promise<void> {
    editor.update({ uploading: true });
    for (let next = queue.current[0]; next; next = queue.current[0]) {
      await send(next);
      queue.current.shift();
    }
    editor.update({ uploading: false });
  }

  function add(files: File[]): void {
    const added = files.map((file) => ({
      id: Math.random(),
      file,
      controller: new AbortController(),
      share: 0,
    }));
    setTransfers((all) => [...all, ...added]);
    queue.current.push(...added);
    if (!editor.state.uploading) void drain();
  }

  return { transfers, add, dismiss };
}
