/** What the product should do, restated without any of its code. Every rule asks for one metadata key. */
export const KEYS = ['description', 'publisher'];

export interface Content {
  keys: string[];
  isPublic: boolean;
}

export interface Rule {
  key: string;
  level: 'error' | 'warning';
  enabled: boolean;
  enforce_at: 'submit' | 'accept';
  existing_problems: 'block' | 'allow';
}

export interface Community {
  id: string;
  name: string;
  restricted: boolean;
  parent?: Community;
}

export interface Config {
  id: string;
  name: string;
  /** None for the whole instance. */
  home?: Community;
  rule: Rule;
  revision: number;
  keyByRevision: Map<number, string>;
}

/** A draft or a published version. An edit has the id of the version that it edits. */
export interface Revision {
  id: string;
  content: Content;
  /** The configs that it must have a run of, each with the oldest config revision that will do. */
  due: Map<Config, number>;
}

export interface Request {
  id: string;
  type: 'review' | 'inclusion';
  receiver: Community;
  submitted: boolean;
}

export type Verdict = 'passed' | 'excused' | 'refused by checks' | 'refused as public';

export const lets = (verdict: Verdict) => verdict === 'passed' || verdict === 'excused';

export function andParents(communities: Community[]) {
  return [...new Set(communities.flatMap((each) => (each.parent ? [each, each.parent] : [each])))];
}

export class Work {
  versions: Revision[] = [];
  drafts: Revision[] = [];
  communities = new Set<Community>();
  /** Those that are created or submitted. */
  requests: Request[] = [];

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

  /** The latest version and the drafts. */
  get live() {
    return [...this.versions.slice(-1), ...this.drafts];
  }

  versionEditedBy(draft: Revision) {
    return this.versions.find(({ id }) => id === draft.id);
  }

  close(request: Request) {
    this.requests = this.requests.filter((other) => other !== request);
  }
}

export class Model {
  communities: Community[] = [];
  configs: Config[] = [];
  works: Work[] = [];

  configsOf(communities: Community[]) {
    const deciding = andParents(communities);
    return this.configs.filter(({ rule, home }) => rule.enabled && (!home || deciding.includes(home)));
  }

  applyingTo(work: Work) {
    return this.configsOf([...work.communities, ...work.requests.map(({ receiver }) => receiver)]);
  }

  brokenBy(content: Content, communities: Community[]) {
    return this.configsOf(communities).filter(
      ({ rule }) => rule.level === 'error' && !content.keys.includes(rule.key),
    );
  }

  /** What keeps `content` from being published there, as an edit of `edited` if that is given. */
  unexcused(content: Content, communities: Community[], edited?: Content) {
    return this.brokenBy(content, communities).filter(
      ({ rule }) => !(rule.existing_problems === 'allow' && edited && !edited.keys.includes(rule.key)),
    );
  }

  hasPublicRecordIn(community: Community) {
    return this.works.some(
      (work) => work.hasPublicVersion && andParents([...work.communities]).includes(community),
    );
  }

  refresh(work: Work, revisions: Revision[]) {
    for (const revision of revisions)
      revision.due = new Map(this.applyingTo(work).map((config) => [config, config.revision]));
  }

  /** A config that stops applying may lose its runs, even if it applies again later. */
  forgetLapsedRuns() {
    for (const work of this.works) {
      const applying = this.applyingTo(work);
      for (const { due } of [...work.versions, ...work.drafts])
        for (const config of due.keys()) if (!applying.includes(config)) due.delete(config);
    }
  }

  submit(work: Work, request: Request): Verdict {
    const [draft] = work.drafts;
    if (draft.content.isPublic && anyRestricted([request.receiver])) return 'refused as public';
    this.refresh(work, [draft]);
    if (this.brokenBy(draft.content, [request.receiver]).some(({ rule }) => rule.enforce_at === 'submit'))
      return 'refused by checks';
    request.submitted = true;
    return 'passed';
  }

  askInclusion(work: Work, request: Request): Verdict {
    if (work.hasPublicVersion && anyRestricted([request.receiver])) return 'refused as public';
    work.requests.push(request);
    this.refresh(work, work.live);
    return 'passed';
  }

  accept(work: Work, request: Request): Verdict {
    const isReview = request.type === 'review';
    const [judged] = work.live;
    if ((isReview ? judged.content.isPublic : work.hasPublicVersion) && anyRestricted([request.receiver]))
      return 'refused as public';
    this.refresh(work, [judged]);
    if (this.brokenBy(judged.content, [request.receiver]).length > 0) return 'refused by checks';
    work.close(request);
    for (const community of andParents([request.receiver])) work.communities.add(community);
    return isReview ? this.publish(work, judged) : 'passed';
  }

  publish(work: Work, draft: Revision): Verdict {
    const communities = [...work.communities];
    if (draft.content.isPublic && anyRestricted(communities)) return 'refused as public';
    this.refresh(work, [draft]);
    const edited = work.versionEditedBy(draft);
    if (this.unexcused(draft.content, communities, edited?.content).length > 0) return 'refused by checks';
    work.drafts = work.drafts.filter((other) => other !== draft);
    if (edited) Object.assign(edited, draft);
    else work.versions.push(draft);
    return this.brokenBy(draft.content, communities).length > 0 ? 'excused' : 'passed';
  }
}

function anyRestricted(communities: Community[]) {
  return andParents(communities).some(({ restricted }) => restricted);
}
