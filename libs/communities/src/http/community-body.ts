import {
  type CommunityFacts,
  MAX_COMMENT_LENGTH,
  REVIEW_POLICIES,
  SUBMISSION_POLICIES,
  VISIBILITIES,
} from '#contracts';
import { ChoiceField, Closed, FlagField, NestedField, ObjectField, TextField } from '#kernel';
import type { JsonObject } from '#rules';
import type { CommunitySettings } from '../domain/community.js';

const optional = { optional: true };

@Closed()
export class CommunityAccess {
  @ChoiceField(VISIBILITIES, optional) visibility?: CommunityFacts['visibility'];
  @ChoiceField(REVIEW_POLICIES, optional) review_policy?: CommunityFacts['reviewPolicy'];
  @ChoiceField(SUBMISSION_POLICIES, optional) record_submission_policy?: CommunityFacts['submissionPolicy'];
  @FlagField() auto_accept?: boolean;
  @FlagField() review_versions?: boolean;
  /** InvenioRDM's older name for `record_submission_policy`. */
  @ChoiceField(SUBMISSION_POLICIES, optional) record_policy?: CommunityFacts['submissionPolicy'];
  // InvenioRDM's clients send these two. Here members are always added by managers and listed only to members.
  @TextField({ max: 20, optional: true }) member_policy?: string;
  @TextField({ max: 20, optional: true }) members_visibility?: string;
}

@Closed()
class CommunityChildren {
  @FlagField() allow?: boolean;
  @FlagField() require_award?: boolean;
  @TextField({ max: MAX_COMMENT_LENGTH, min: 0, optional: true }) accept_reply?: string;
  @TextField({ max: MAX_COMMENT_LENGTH, min: 0, optional: true }) decline_reply?: string;
}

export class CommunityBody implements CommunitySettings {
  @TextField({ max: 100, optional: true }) slug?: string;
  @ObjectField(optional) metadata?: JsonObject;
  @ObjectField(optional) custom_fields?: JsonObject;
  @NestedField(CommunityAccess, optional) access?: CommunityAccess;
  @NestedField(CommunityChildren, optional) children?: CommunityChildren;
}
