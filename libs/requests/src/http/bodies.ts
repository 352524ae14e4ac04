import { COMMENT_FORMATS, MAX_COMMENT_LENGTH, WithComment, type Written } from '#contracts';
import { ChoiceField, FlagField, ListField, NestedField, TextField, UserField, WholeField } from '#kernel';
import type { ActionOptions } from '../application/request-actions.js';

class CommentPayload {
  @TextField({ max: MAX_COMMENT_LENGTH }) content!: string;
  @ChoiceField(COMMENT_FORMATS, { optional: true }) format?: Written['format'];
}

export class CommentBody {
  @NestedField(CommentPayload) payload!: CommentPayload;
}

export class ActionBody extends WithComment {
  @FlagField() require_review?: boolean;
  @WholeField({ optional: true }) revision_id?: number;

  options(): ActionOptions {
    return { comment: this.payload, revision: this.revision_id, requireReview: this.require_review };
  }
}

export class AssigneeBody {
  @UserField() user!: string | number | null;
}

class Chosen {
  @TextField({ max: 100 }) id!: string;
  @WholeField({ optional: true }) revision_id?: number;
}

export class ChosenRequests {
  @ListField(Chosen) requests!: Chosen[];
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
