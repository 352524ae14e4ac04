import { MAX_COMMENT_LENGTH, WithComment } from '#contracts';
import { ChoiceField, FlagField, ListField, NestedField, TextField, WholeField } from '#kernel';
import type { ActionOptions } from '../application/request-actions.js';

class CommentPayload {
  @TextField({ max: MAX_COMMENT_LENGTH }) content!: string;
  @ChoiceField(['html'], { optional: true }) format?: 'html';
}

export class CommentBody {
  @NestedField(CommentPayload) payload!: CommentPayload;
}

export class ActionBody extends WithComment {
  @FlagField() require_review?: boolean;
  @WholeField({ optional: true }) revision_id?: number;

  options(): ActionOptions {
    return { comment: this.payload?.content, revision: this.revision_id, requireReview: this.require_review };
  }
}

class Receiver {
  @TextField({ max: 100 }) community!: string;
}

export class ReviewBody {
  @ChoiceField(['community-submission'], { optional: true }) type?: string;
  @NestedField(Receiver) receiver!: Receiver;
}

class Inclusion {
  @TextField({ max: 100 }) id!: string;
  @FlagField() require_review?: boolean;
  @NestedField(WithComment, { optional: true }) comment?: WithComment;
}

export class InclusionsBody extends WithComment {
  @ListField(Inclusion) communities!: Inclusion[];
  @FlagField() require_review?: boolean;
}
