import { counted, type Review } from '#rules';
import type { ApprovalCheck, Check, Quorum } from '../check.js';

interface Params {
  count: number;
  role?: Quorum['role'];
  users?: (string | number)[];
}

export const requiredApprovals: Check<Params> = {
  id: 'required-approvals',
  name: 'Approvals',
  description:
    'Members other than the submitter have approved this very content. It holds the entry into the community only.',
  targets: ['record'],
  schema: {
    type: 'object',
    additionalProperties: false,
    required: ['count'],
    properties: {
      count: {
        title: 'Approvals needed',
        description: 'How many members must approve.',
        type: 'integer',
        minimum: 1,
        maximum: 100,
      },
      role: {
        title: 'Role',
        description: 'The lowest role whose approval counts. Curators by default.',
        type: 'string',
        enum: ['reader', 'curator', 'manager', 'owner'],
      },
      users: {
        title: 'Members',
        description: 'Instead of a role, the ids of the members whose approval counts.',
        type: 'array',
        minItems: 1,
        items: { type: ['string', 'integer'] },
      },
    },
  },

  review({ params, severity }): Review {
    const { count, role, users } = params as unknown as Params;
    const review: Review = { faults: [], warnings: [] };
    if (role && users)
      review.faults.push({ path: 'params.users', message: 'Give either a role or users, not both.' });
    if (users && new Set(users.map(String)).size < count) {
      review.faults.push({
        path: 'params.count',
        message: 'More approvals are asked for than there are users to give them.',
      });
    }
    if (severity !== 'error') {
      review.warnings.push({
        path: 'severity',
        message: 'A curator can accept without these approvals: only "error" blocks.',
      });
    }
    return review;
  },

  inWords: ({ count, role = 'curator', users }) =>
    `It is approved by ${counted(count, users ? 'chosen member' : role === 'reader' ? 'member' : role)}, not counting the submitter.`,

  compile({ count, role, users }, severity): ApprovalCheck {
    const quorum = {
      count,
      role: users ? 'reader' : (role ?? 'curator'),
      users: users?.map(String),
    } as const;
    return { reads: [], required: severity === 'error', logicOf: () => quorum, quorum };
  },
};
