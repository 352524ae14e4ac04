import { ChoiceField, NestedField, TextField, WholeField } from '#kernel';
import type { ActionOptions } from '../application/request-actions.js';

const MAX_COMMENT_LENGTH = 100_000;

class CommentPayload {
  @TextField({ max: MAX_COMMENT_LENGTH }) content!: string;
  @ChoiceField(['html'], { optional: true }) format?: 'html';
}

export class CommentBody {
  @NestedField(CommentPayload) payload!: CommentPayload;
}

class ActionPayload {
  @TextField({ max: MAX_COMMENT_LENGTH, min: 0, optional: true }) content?: string;
  @ChoiceField(['html'], { optional: true }) format?: 'html';
}

export class ActionBody {
  @NestedField(ActionPayload, { optional: true }) payload?: ActionPayload;
  @WholeField({ optional: true }) revision_id?: number;

  options(): ActionOptions {
    return { comment: this.payload?.content, revision: this.revision_id };
  }
}

class Receiver {
  @TextField({ max: 100 }) community!: string;
}

export class ReviewBody {
  @ChoiceField(['community-submission'], { optional: true }) type?: string;
  @NestedField(Receiver) receiver!: Receiver;
}
