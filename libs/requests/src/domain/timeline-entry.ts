import { randomUUID } from 'node:crypto';
import { Column, Entity, ForeignKey, Generated, Index, PrimaryColumn } from 'typeorm';
import type { Edit } from '#contracts';
import { counted } from '#rules';
import { Request } from './request.js';
import type { SafeComment } from './safe-comment.js';

interface EntryPayload {
  /** What happened, for a log entry. */
  event?: string;
  /** Why, for what happened by itself. */
  reason?: string;
  /** A comment, as sanitised HTML. */
  content?: string;
  format?: 'html';
  /** What a comment was written as. */
  markdown?: string;
  /** Of an edit: the names of the fields, and how many files came and went. */
  fields?: string[];
  files_added?: number;
  files_removed?: number;
}

/** A comment (`C`) or a log entry (`L`), as InvenioRDM calls them. */
@Entity('request_events')
@Index('request_events_timeline', ['requestId', 'position'])
export class TimelineEntry {
  @PrimaryColumn('uuid') id: string = randomUUID();
  @Generated('increment') @Column('bigint') position!: string;
  @ForeignKey(() => Request, { onDelete: 'CASCADE' }) @Column('uuid') requestId!: string;
  @Column('text') type!: 'C' | 'L';
  /** Null for what Imprimatur did by itself. */
  @Column('bigint', { nullable: true }) authorId!: string | null;
  @Column('json') payload!: EntryPayload;
  @Column('integer') revision = 1;
  @Column('timestamptz') created = new Date();
  @Column('timestamptz') updated = new Date();

  static comment(requestId: string, authorId: string | null, comment: SafeComment): TimelineEntry {
    return Object.assign(new TimelineEntry(), {
      requestId,
      authorId,
      type: 'C',
      payload: commentPayload(comment),
    });
  }

  static log(requestId: string, authorId: string | null, event: string, reason?: string): TimelineEntry {
    return Object.assign(new TimelineEntry(), { requestId, authorId, type: 'L', payload: { event, reason } });
  }

  reword(comment: SafeComment): void {
    this.replace('C', commentPayload(comment));
  }

  /** The timeline keeps a trace, so that the replies still make sense. */
  retract(byAnother?: string): void {
    this.replace('L', { event: 'comment_deleted', reason: byAnother && `${byAnother} deleted it.` });
  }

  /** A run of saves is one entry. */
  takeIn({ fields, filesAdded, filesRemoved }: Edit): void {
    const { fields: earlier = [], files_added = 0, files_removed = 0 } = this.payload;
    const names = [...new Set([...earlier, ...fields()])];
    const [added, removed] = [files_added + filesAdded, files_removed + filesRemoved];
    const sentences = [
      names.length > 0 && `Changed: ${names.join(', ')}.`,
      added > 0 && `Added ${counted(added, 'file')}.`,
      removed > 0 && `Removed ${counted(removed, 'file')}.`,
    ];
    const reason = sentences.filter(Boolean).join(' ') || undefined;
    this.replace('L', { event: 'edited', reason, fields: names, files_added: added, files_removed: removed });
  }

  private replace(type: 'C' | 'L', payload: EntryPayload): void {
    Object.assign(this, { type, payload, revision: this.revision + 1, updated: new Date() });
  }
}

function commentPayload({ html, markdown }: SafeComment): EntryPayload {
  return { content: html, format: 'html', markdown };
}
