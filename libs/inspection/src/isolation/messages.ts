import type { FileFacts } from '#plugin';
import type { Needs } from '../needs.js';

/** With a `path` the process reads the file itself, and otherwise asks for its bytes. */
export interface Task {
  name: string;
  size: number;
  path?: string;
  needs: Needs | 'glance';
}

export type ToInspector = { task: Task } | { stream: number; chunk?: Uint8Array };

export type FromInspector =
  | { facts: FileFacts }
  | { failure: string }
  | { pull: number; start: number; end: number }
  | { close: number };
