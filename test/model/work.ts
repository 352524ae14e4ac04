import type { Call } from '../support/services.js';
import { type Content, isSame } from './content.js';
import type { Rule } from './demands.js';

export interface Community {
  id: string;
  name: string;
  restricted: boolean;
  /** Its rules are made to be mistaken for those of others. */
  odd: boolean;
  parent?: Community;
  reviewsVersions?: boolean;
}

export interface Config {
  id: string;
  name: string;
  /** None for the whole instance. */
  home?: Community;
  rule: Rule;
  revision: number;
  ruleByRevision: Map<number, Rule>;
}

/** What a gate judges. Any change of content, even one that is undone, makes another `state`. */
export interface Judged {
  content: Content;
  state: symbol;
}

/** A draft or a published version. An edit has the id of the version that it edits. */
export interface Revision extends Judged {
  id: string;
  /** The configs that it must have a run of, each with the oldest config revision that will do. */
  due: Map<Config, number>;
  /** As the server listed them after the last step. */
  runs: Map<Config, { id: string; status: string; config_revision: number; links: object }>;
}

export interface Request {
  id: string;
  type: 'review' | 'inclusion' | 'version';
  /** The new version that it is about. */
  draft?: Revision;
  waitsOnSubmitter?: boolean;
  /** For each checklist, the state that it was ticked in. */
  ticks: Map<Config, symbol>;
  receiver: Community;
  submitted: boolean;
  /** For each approver, the state that they approved last. */
  approvals: Map<string, symbol>;
  /** It was sent directly, and may go in by itself while the content is in this state. */
  waitsIn?: symbol;
}

export interface Waiver {
  config: Config;
  configRevision: number;
  state: symbol;
  /** None for a run that had not finished: that is waived whole, for this state and config revision. */
  findings?: string[];
}

/** A waiver that has been asked for. */
export interface Wish extends Waiver {
  id: string;
  about: Revision;
}

export function andParents(communities: Community[]) {
  return [...new Set(communities.flatMap((each) => (each.parent ? [each, each.parent] : [each])))];
}

export function change(draft: Revision, changes: Partial<Content>) {
  const content = { ...draft.content, ...changes };
  if (!isSame(content, draft.content)) Object.assign(draft, { content, state: Symbol() });
}

/** A record with all its versions and drafts. */
export class Work {
  versions: Revision[] = [];
  drafts: Revision[] = [];
  communities = new Set<Community>();
  /** Those that are created or submitted. */
  requests: Request[] = [];
  waivers: Waiver[] = [];
  /** Of new versions. */
  acceptances: { community: Community; state: symbol }[] = [];
  wishes: Wish[] = [];
  /** The calls that the service has put off. */
  unanswered: Call[] = [];
  /** What the service has given its verdict on. */
  answered: { configName: string; content: Content }[] = [];

  constructor(
    readonly id: string,
    readonly name: string,
  ) {}

  get review() {
    return this.requests.find(({ type }) => type === 'review');
  }

  get hasPublicVersion() {
    return this.versions.some(({ content }) => content.isPublic);
  }

  get revisions() {
    return [...this.versions, ...this.drafts];
  }

  /** The latest version and the drafts. An accept judges the first of them. */
  get live() {
    return [...this.versions.slice(-1), ...this.drafts];
  }

  /** The live ones, and the older versions whose runs something still depends on. */
  get inPlay() {
    return this.revisions.filter(
      (revision) =>
        this.live.some(({ id }) => id === revision.id) ||
        this.wishes.some(({ about }) => about === revision) ||
        [...revision.runs.values()].some(({ status }) => status === 'running'),
    );
  }

  judgedBy(request: Request) {
    return request.draft ?? this.live[0];
  }

  /** The communities that review new versions, and have not accepted this one. */
  yetToAccept({ state }: Judged, holding = andParents([...this.communities])) {
    return holding.filter(
      (each) =>
        each.reviewsVersions &&
        !this.acceptances.some((given) => given.community === each && given.state === state),
    );
  }

  /** An inclusion ends when the record is in that community, whichever way it came. */
  enter(community: Community) {
    this.communities.add(community);
    this.requests = this.requests.filter(
      ({ type, receiver }) => type !== 'inclusion' || receiver !== community,
    );
  }

  versionEditedBy(draft: Revision) {
    return this.versions.find(({ id }) => id === draft.id);
  }

  close(request: Request) {
    this.requests = this.requests.filter((other) => other !== request);
  }

  dropDraft(draft: Revision) {
    this.drafts = this.drafts.filter((other) => other !== draft);
    this.wishes = this.wishes.filter(({ about }) => about !== draft);
    this.requests = this.requests.filter((request) => request.draft !== draft);
  }
}
