import { Injectable } from '@nestjs/common';
import { CommunityQueries, PeopleQueries, type Roles } from '#contracts';
import { Database, sql } from '#kernel';
import type { ActiveConfig } from '../configs/active-config.js';
import type { ItemState, Ticks } from '../runs/ticks.js';
import type { Case } from '../subjects/subjects.js';
import { Tick } from './tick.js';

@Injectable()
export class TickCount implements Ticks {
  constructor(
    private readonly db: Database,
    private readonly communities: CommunityQueries,
    private readonly people: PeopleQueries,
  ) {}

  async of(
    { subject, standing }: Case,
    configs: readonly ActiveConfig[],
  ): Promise<(config: ActiveConfig) => ItemState[]> {
    if (!configs.some(({ check }) => 'items' in check)) return () => [];
    const ticks = await this.db.select(
      Tick,
      sql`WHERE subject_id = ${subject.id} AND content_revision = ${subject.contentRevision}
        AND request_id = ANY(${standing.entriesOf(subject).map(({ id }) => id)}) ORDER BY created`,
    );
    const curators = new Map<string, { name: string; roles: Roles }>();
    for (const person of (await this.people.byIds(ticks.map(({ userId }) => userId))).values())
      if (person.active)
        curators.set(person.id, {
          name: person.name,
          roles: await this.communities.rolesOf({ ...person, languages: [] }),
        });

    return ({ id: configId, check, communityId }) => {
      const own = ticks.filter(
        (tick) => tick.configId === configId && curators.get(tick.userId)?.roles.has('curator', communityId),
      );
      return ('items' in check ? check.items : []).map(({ id, text }) => {
        const tick = own.find((each) => each.itemId === id && each.text === text);
        const user = tick && { id: tick.userId, name: curators.get(tick.userId)?.name ?? '' };
        return { id, text, user: user ?? null, ticked_at: tick?.created.toISOString() ?? null };
      });
    };
  }
}
