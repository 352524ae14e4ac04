import { setImmediate as nextTurn } from 'node:timers/promises';
import { Injectable } from '@nestjs/common';
import { Catalogue, type Requirement, requirementsOf } from '#catalogue';
import { andParents, type CommunityFacts, CommunityQueries } from '#contracts';
import type { Caller } from '#kernel';
import { Policy } from '../subjects/policy.js';

const MOST_REQUIREMENTS = 2000;

export interface Stated extends Requirement {
  checkId: string;
  appliesTo: 'record' | 'community';
  /** Undefined for the repository's own. */
  community: CommunityFacts | undefined;
}

export interface Statement {
  requirements: Stated[];
  /** Why the list is not all, if it is not. */
  gaps: string[];
  reviewsVersions: boolean;
}

/** What a community asks of those who submit to it, with what its parent and the repository ask there. */
@Injectable()
export class PolicyWords {
  constructor(
    private readonly catalogue: Catalogue,
    private readonly policy: Policy,
    private readonly communities: CommunityQueries,
  ) {}

  async of(caller: Caller, reference: string): Promise<Statement> {
    const own = await this.communities.get(reference);
    const roles = await this.communities.rolesOf(caller);
    roles.requireSight(own);
    const homes = await this.communities.withParents([own.id]);
    const [requirements, gaps] = [[] as Stated[], new Set<string>()];
    for (const { communityId, settings, check } of await this.policy.configsOf(andParents([own.id], homes))) {
      const community = homes.get(communityId ?? '');
      if (settings.target_type === 'community' && communityId !== own.id) continue;
      if (community && !roles.sees(community)) {
        if (check.required) gaps.add('Further required checks apply, which are shown with your upload.');
      } else if (requirements.length >= MOST_REQUIREMENTS)
        gaps.add('There are more checks than can be listed here.');
      else {
        const facts = { checkId: settings.check_id, appliesTo: settings.target_type, community };
        requirements.push(
          ...requirementsOf(this.catalogue, settings, caller.languages).map((each) => ({
            ...each,
            ...facts,
          })),
        );
        // Others get the event loop between configs.
        await nextTurn();
      }
    }
    return {
      requirements,
      gaps: [...gaps],
      reviewsVersions: [...homes.values()].some((home) => home.reviewsVersions),
    };
  }
}
