import type { Client } from '../support/client.js';
import type { TestServer } from '../support/server.js';
import { type Content, KEYS, type Model, type Revision, type Work } from './model.js';

interface Seen {
  communityIds: string[];
  versions: { id: string; revision: number; content: Content }[];
}

const UNPUBLISHED: Seen = { communityIds: [], versions: [] };
const names = (things: { name: string }[]) => things.map(({ name }) => name);

function contentOf({ metadata, access }): Content {
  return { keys: KEYS.filter((key) => key in metadata), isPublic: access.record === 'public' };
}

/** The real application during one sequence, and what must be true of it after every step. */
export class World {
  /** What has been done so far, in words. */
  readonly story: string[] = [];
  private readonly seen = new Map<Work, Seen>();
  private readonly named = new Map<string, number>();

  constructor(
    readonly server: TestServer,
    /** Owns every record, and is a member of every community. */
    readonly author: Client,
    /** Owns every community. */
    readonly steward: Client,
  ) {}

  name(kind: string) {
    this.named.set(kind, (this.named.get(kind) ?? 0) + 1);
    return `${kind}${this.named.get(kind)}`;
  }

  /** Judges what the server shows, whatever the model predicted. `wholesale` entries are exempt from checks. */
  async requirePromiseKept(model: Model, work: Work, wholesale: boolean) {
    const [before, now] = [this.seen.get(work) ?? UNPUBLISHED, await this.look(work)];
    this.seen.set(work, now);
    const holding = model.communities.filter(({ id }) => now.communityIds.includes(id));
    const entered = holding.filter(({ id }) => !before.communityIds.includes(id));

    const broken = now.versions.flatMap(({ id, revision, content }) => {
      const earlier = before.versions.find((version) => version.id === id);
      return earlier?.revision === revision ? [] : model.unexcused(content, holding, earlier?.content);
    });
    if (entered.length > 0 && !wholesale)
      broken.push(...model.brokenBy(now.versions.at(-1).content, entered));
    if (broken.length > 0)
      throw new Error(`The promise is broken: ${work.name} got past ${names(broken).join(', ')}.`);

    const restricted = holding.filter((community) => community.restricted);
    if (restricted.length > 0 && now.versions.some(({ content }) => content.isPublic))
      throw new Error(`${work.name} has a public version and is in the restricted ${names(restricted)[0]}.`);
  }

  async requireAsModelled(model: Model, work: Work) {
    const { communityIds, versions } = this.seen.get(work);
    expect(communityIds.toSorted()).toEqual([...work.communities].map(({ id }) => id).toSorted());
    expect(versions).toMatchObject(work.versions.map(({ id, content }) => ({ id, content })));
    await Promise.all([
      ...work.versions.map((each) => this.requireRuns(model, work, each, `/records/${each.id}/checks`)),
      ...work.drafts.map((each) => this.requireRuns(model, work, each, `/records/${each.id}/draft/checks`)),
    ]);
  }

  /** A run may be missing or outdated only if its config came or changed after the revision's last event. */
  private async requireRuns(model: Model, work: Work, { content, due }: Revision, path: string) {
    const { hits } = await this.author.get(path);
    const applying = model.applyingTo(work);
    for (const run of hits) {
      const config = applying.find(({ id }) => id === run.config_id);
      if (!config) throw new Error(`${path} counts a run of a config that does not apply to ${work.name}.`);
      expect(run).toMatchObject({
        status: 'done',
        is_draft: path.includes('/draft/'),
        outdated: run.config_revision !== config.revision,
        outcome: content.keys.includes(config.keyByRevision.get(run.config_revision)) ? 'passed' : 'failed',
      });
    }
    expect(new Set(hits.map((run) => run.config_id)).size).toBe(hits.length);
    for (const [{ id, name }, revision] of due) {
      if (!hits.some((run) => run.config_id === id && run.config_revision >= revision))
        throw new Error(`${path} lacks an up-to-date run of ${name} on ${work.name}.`);
    }
  }

  private async look({ id }: Work): Promise<Seen> {
    const { status, body } = await this.author.send('GET', `/records/${id}/versions?size=100`);
    expect([200, 404]).toContain(status);
    if (status === 404 || body.hits.total === 0) return UNPUBLISHED;
    const versions = body.hits.hits.toSorted((a, b) => a.versions.index - b.versions.index);
    return {
      communityIds: versions[0].parent.communities.ids ?? [],
      versions: versions.map((each) => ({
        id: each.id,
        revision: each.revision_id,
        content: contentOf(each),
      })),
    };
  }
}
