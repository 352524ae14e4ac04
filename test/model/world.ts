import type { Client } from '../support/client.js';
import type { TestServer } from '../support/server.js';
import { type Content, contentOf, inWords, isSame, onlyWithdraws } from './content.js';
import { faultOf } from './listed-runs.js';
import type { Model } from './model.js';
import { objections, type Passage } from './oracle.js';
import { runJobs } from './run-jobs.js';
import { service } from './scanner.js';
import type { Community, Request, Revision, Work } from './work.js';

interface Seen {
  communityIds: string[];
  versions: { id: string; revision: number; content: Content }[];
  /** Those that were open. */
  requests: Request[];
}

export interface People {
  /** Owns every record, and is a member of every community. */
  author: Client;
  /** Owns every community. */
  steward: Client;
  /** Curates every community. */
  curator: Client;
}

const UNPUBLISHED: Seen = { communityIds: [], versions: [], requests: [] };

/** The real application during one sequence, and what must be true of it after every step. */
export class World {
  /** What has been done so far, in words. */
  readonly story: string[] = [];
  readonly author: Client;
  readonly steward: Client;
  readonly curator: Client;
  private readonly seen = new Map<Work, Seen>();
  private readonly named = new Map<string, number>();

  constructor(
    readonly server: TestServer,
    people: People,
  ) {
    Object.assign(this, people);
    service.calls = [];
  }

  name(kind: string) {
    this.named.set(kind, (this.named.get(kind) ?? 0) + 1);
    return `${kind}${this.named.get(kind)}`;
  }

  /** Runs the jobs, and tells the model of the calls that they made and the requests that they let in. */
  async catchUp(model: Model, works: Work[]) {
    await runJobs(this.server);
    for (const call of service.calls.splice(0)) {
      const { record, options } = call.body;
      const work = model.works.find(({ name }) => name === record.metadata.title);
      if (options.later) work?.unanswered.push(call);
      else work?.answered.push({ configName: options.config, content: contentOf(record) });
    }
    const outcomes = [];
    for (const work of works) {
      for (const request of work.requests.filter(({ waitsIn }) => waitsIn === work.live[0].state)) {
        if ((await this.author.get(`/requests/${request.id}`)).status !== 'accepted') continue;
        this.story.push(`  ${work.name} goes into ${request.receiver.name}`);
        model.admit(work, request);
        outcomes.push('direct publish: went in later');
      }
    }
    return outcomes;
  }

  /** Judges what the server shows, whatever the model predicted. `wholesale` entries are exempt from checks. */
  async requirePromiseKept(model: Model, work: Work, wholesale: boolean) {
    const [before, now] = [this.seen.get(work) ?? UNPUBLISHED, await this.look(work)];
    this.seen.set(work, now);
    const holding = model.communities.filter(({ id }) => now.communityIds.includes(id));
    const entered = holding.filter(({ id }) => !before.communityIds.includes(id));

    const against = ({ id, content }, communities: Community[], passage: Passage) => {
      const state = work.revisions.find((each) => each.id === id && isSame(each.content, content))?.state;
      return model
        .configsOf(communities)
        .flatMap((config) =>
          objections(work, config, { content, state: state ?? Symbol() }, passage).map(
            (objection) => `${config.name} (${objection})`,
          ),
        );
    };
    const broken = now.versions.flatMap((version) => {
      const earlier = before.versions.find(({ id }) => id === version.id);
      if (earlier?.revision === version.revision || onlyWithdraws(earlier?.content, version.content))
        return [];
      const isNewVersion = !earlier && before.versions.length > 0;
      const modelled = work.revisions.find(({ id }) => id === version.id);
      const unasked = isNewVersion ? work.yetToAccept(modelled, holding) : [];
      return [
        ...against(version, holding, { edited: earlier?.content }),
        ...unasked.map(({ name }) => `the review of ${name}`),
      ];
    });
    if (entered.length > 0 && !wholesale)
      broken.push(...against(now.versions.at(-1), entered, { requests: before.requests }));
    if (broken.length > 0)
      throw new Error(`The promise is broken: ${work.name} got past ${broken.join(', ')}.`);

    const restricted = holding.find((community) => community.restricted);
    if (restricted && now.versions.some(({ content }) => content.isPublic))
      throw new Error(`${work.name} has a public version and is in the restricted ${restricted.name}.`);
  }

  async requireAsModelled(model: Model, work: Work) {
    const { communityIds, versions } = this.seen.get(work);
    expect(communityIds.toSorted()).toEqual([...work.communities].map(({ id }) => id).toSorted());
    expect(versions).toMatchObject(work.versions.map(({ id, content }) => ({ id, content })));
    await Promise.all(work.inPlay.map((revision) => this.requireRuns(model, work, revision)));
    for (const { id, waitsOnSubmitter } of work.requests.filter(({ submitted }) => submitted)) {
      const { waiting_on, checks, checks_state } = await this.author.get(`/requests/${id}`);
      const held = checks.state === 'failed' ? 'blocked' : 'pending';
      expect([waiting_on, checks_state]).toEqual([
        waitsOnSubmitter ? 'submitter' : 'curators',
        checks.blocking ? held : 'ready',
      ]);
    }
  }

  /** A run may be missing or outdated only if its config came or changed after the revision's last event. */
  private async requireRuns(model: Model, work: Work, revision: Revision) {
    const isDraft = work.drafts.includes(revision);
    const { hits } = await this.author.get(`/records/${revision.id}${isDraft ? '/draft' : ''}/checks`);
    const subject = `${isDraft ? 'a draft' : 'a version'} of ${work.name} (${inWords(revision.content)})`;
    const applying = model.applyingTo(work, revision);
    revision.runs = new Map();
    for (const run of hits) {
      const config = applying.find(({ id }) => id === run.config_id);
      if (!config) throw new Error(`A run on ${subject} is of a config that does not apply.`);
      revision.runs.set(config, run);
      expect(run).toMatchObject({ is_draft: isDraft, outdated: run.config_revision !== config.revision });
      const fault = faultOf(run, work, config, revision);
      if (fault) throw new Error(`The run of ${config.name} on ${subject} ${fault}.`);
    }
    expect(revision.runs.size).toBe(hits.length);
    for (const [config, oldest] of revision.due) {
      if (!(revision.runs.get(config)?.config_revision >= oldest))
        throw new Error(`There is no up-to-date run of ${config.name} on ${subject}.`);
    }
  }

  private async look({ id, requests }: Work): Promise<Seen> {
    const { status, body } = await this.author.send('GET', `/records/${id}/versions?size=100`);
    expect([200, 404]).toContain(status);
    if (status === 404 || body.hits.total === 0) return { ...UNPUBLISHED, requests: [...requests] };
    const versions = body.hits.hits.toSorted((a, b) => a.versions.index - b.versions.index);
    return {
      communityIds: versions[0].parent.communities.ids ?? [],
      versions: versions.map((each) => ({
        id: each.id,
        revision: each.revision_id,
        content: contentOf(each),
      })),
      requests: [...requests],
    };
  }
}
