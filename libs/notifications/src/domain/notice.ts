export const OCCASIONS = [
  'submitted',
  'commented',
  'accepted',
  'declined',
  'changes_requested',
  'resubmitted',
  'assigned',
  'not_published',
] as const;
export type Occasion = (typeof OCCASIONS)[number];

/** One person is to hear of one thing that happened to a request. */
export interface Notice {
  /** Goes into the Message-ID, so that a repeat is recognisable. */
  id: string;
  occasion: Occasion;
  requestId: string;
  recipientId: string;
  /** Null if it happened automatically. */
  actorId: string | null;
  /** Sanitised HTML. */
  comment?: string;
}
