import { Controller, Delete, Get, Param } from '@nestjs/common';
import { type Static, Type } from '@sinclair/typebox';
import {
  CommunitiesView,
  COMMUNITY_FILTERS,
  CommunityQueries,
  type CommunityView,
  CommunityViews,
} from '#contracts';
import {
  Answers,
  type Caller,
  DtoBody,
  ListField,
  type PageInParts,
  Public,
  Search,
  SearchParams,
  type SignedIn,
  TextField,
  tryEach,
  Who,
} from '#kernel';
import { Placements } from '../application/placements.js';
import { RecordLookup } from '../application/record-lookup.js';

class Reference {
  @TextField({ max: 100 }) id!: string;
}

class CommunitiesToLeave {
  @ListField(Reference) communities!: Reference[];
}

class RecordsToRemove {
  @ListField(Reference) records!: Reference[];
}

const text = Type.String();
const CommunitiesLeft = Type.Object({
  processed: Type.Array(Type.Object({ community: text, community_id: text })),
  errors: Type.Array(Type.Object({ community: text, message: text })),
});
const RecordsRemoved = Type.Object({
  processed: Type.Array(Type.Object({ record: text, record_id: text })),
  errors: Type.Array(Type.Object({ record: text, message: text })),
});

@Controller('api')
export class PlacementsController {
  constructor(
    private readonly lookup: RecordLookup,
    private readonly placements: Placements,
    private readonly communities: CommunityQueries,
    private readonly communityViews: CommunityViews,
  ) {}

  @Get('records/:id/communities')
  @Public()
  @Answers(200, "Search a record's communities", CommunitiesView)
  async list(
    @Who() caller: Caller,
    @Param('id') id: string,
    @SearchParams(COMMUNITY_FILTERS) search: Search,
  ): Promise<PageInParts<CommunityView>> {
    const { parent } = await this.lookup.readableRecord(caller, id);
    return this.communityViews.among(caller, parent.communityIds, search);
  }

  @Delete('records/:id/communities')
  @Answers(200, 'Take a record out of communities', CommunitiesLeft)
  async leave(
    @Who() caller: SignedIn,
    @Param('id') id: string,
    @DtoBody(CommunitiesToLeave) body: CommunitiesToLeave,
  ): Promise<Static<typeof CommunitiesLeft>> {
    // Leaving may be what lets it be restored.
    if (!(await this.lookup.takedown(id))) await this.lookup.readableRecord(caller, id);
    const { processed, failures } = await tryEach(body.communities, async (item) => ({
      community: item.id,
      community_id: await this.placements.remove(caller, id, item.id),
    }));
    return { processed, errors: failures.map(({ item, message }) => ({ community: item.id, message })) };
  }

  @Delete('communities/:id/records')
  @Answers(200, 'Take records out of a community', RecordsRemoved)
  async remove(
    @Who() caller: SignedIn,
    @Param('id') id: string,
    @DtoBody(RecordsToRemove) body: RecordsToRemove,
  ): Promise<Static<typeof RecordsRemoved>> {
    const community = await this.communities.get(id);
    (await this.communities.rolesOf(caller)).require('curator', community.id, 'remove records');
    const { processed, failures } = await tryEach(body.records, async (item) => {
      await this.placements.remove(caller, item.id, community.id);
      return { record: item.id, record_id: item.id };
    });
    return { processed, errors: failures.map(({ item, message }) => ({ record: item.id, message })) };
  }
}
