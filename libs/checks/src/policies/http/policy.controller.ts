import { Controller, Get, Param, Post, StreamableFile } from '@nestjs/common';
import { type Static, Type } from '@sinclair/typebox';
import { Catalogue, requirementsOf } from '#catalogue';
import { CommunityMention, mention } from '#contracts';
import {
  Answers,
  type Caller,
  Closed,
  DtoBody,
  Nullable,
  OneOf,
  Public,
  type SignedIn,
  TextField,
  Who,
} from '#kernel';
import { SEVERITIES } from '#rules';
import { fieldErrorOf } from '../../configs/field-error.js';
import { ConfigSettingsView, Warnings } from '../../configs/http/config-views.js';
import { type Plan, PolicyFiles } from '../policy-files.js';
import { PolicyWords, type Stated } from '../policy-words.js';

const text = Type.String();
const Words = { title: text, text, when: Type.Optional(text), severity: OneOf(SEVERITIES) };

const RequirementView = Type.Object(
  {
    ...Words,
    check_id: text,
    applies_to: OneOf(['record', 'community']),
    community: Nullable(CommunityMention),
  },
  { title: 'Requirement', description: 'Without a `community` it is of the whole repository.' },
);
const PolicyView = Type.Object(
  {
    required: Type.Array(RequirementView),
    advised: Type.Array(RequirementView),
    not_listed: Type.Array(text),
    reviews_versions: Type.Boolean(),
  },
  { title: 'Policy' },
);

const PlanView = Type.Object(
  {
    based_on: text,
    steps: Type.Array(
      Type.Object({
        action: OneOf(['keep', 'change', 'add', 'remove']),
        config_id: Nullable(text),
        config: ConfigSettingsView,
        requirements: Type.Array(Type.Object(Words)),
        warnings: Warnings,
      }),
    ),
  },
  { title: 'PolicyImport' },
);

@Closed()
class FileBody {
  @TextField({ max: 4_000_000 }) file!: string;
  @TextField({ max: 100, optional: true }) based_on?: string;
}

@Controller('api/communities/:id/policy')
export class PolicyController {
  constructor(
    private readonly words: PolicyWords,
    private readonly files: PolicyFiles,
    private readonly catalogue: Catalogue,
  ) {}

  @Get()
  @Public()
  @Answers(200, 'Read in words what a community requires and advises', PolicyView)
  async read(@Who() caller: Caller, @Param('id') id: string): Promise<Static<typeof PolicyView>> {
    const { requirements, gaps, reviewsVersions } = await this.words.of(caller, id);
    const views = requirements.map(presentRequirement);
    return {
      required: views.filter(({ severity }) => severity === 'error'),
      advised: views.filter(({ severity }) => severity !== 'error'),
      not_listed: gaps,
      reviews_versions: reviewsVersions,
    };
  }

  @Get('export')
  @Answers(200, "Download the community's configs as the file that `check` and `curate` read")
  async export(@Who() caller: SignedIn, @Param('id') id: string): Promise<StreamableFile> {
    const { slug, text: yaml } = await this.files.export(caller, id);
    return new StreamableFile(Buffer.from(yaml), {
      type: 'application/yaml; charset=utf-8',
      disposition: `attachment; filename="${slug}-policy.yaml"`,
    });
  }

  @Post('actions/preview')
  @Answers(200, 'Say what importing a policy file would change', PlanView)
  async preview(
    @Who() caller: SignedIn,
    @Param('id') id: string,
    @DtoBody(FileBody) body: FileBody,
  ): Promise<Static<typeof PlanView>> {
    return this.presentPlan(caller, await this.files.preview(caller, id, body.file));
  }

  @Post('actions/import')
  @Answers(200, "Replace the community's configs with those of a policy file", PlanView)
  async import(
    @Who() caller: SignedIn,
    @Param('id') id: string,
    @DtoBody(FileBody) body: FileBody,
  ): Promise<Static<typeof PlanView>> {
    return this.presentPlan(caller, await this.files.import(caller, id, body.file, body.based_on));
  }

  private presentPlan({ languages }: Caller, { steps, basedOn }: Plan): Static<typeof PlanView> {
    return {
      based_on: basedOn,
      steps: steps.map((step) => {
        const { settings } = step.action === 'add' || step.action === 'change' ? step.given : step.old;
        return {
          action: step.action,
          config_id: step.old?.config.id ?? null,
          config: settings,
          requirements: step.action === 'keep' ? [] : requirementsOf(this.catalogue, settings, languages),
          warnings: step.given?.warnings.map(fieldErrorOf) ?? [],
        };
      }),
    };
  }
}

function presentRequirement({
  checkId,
  appliesTo,
  community,
  ...words
}: Stated): Static<typeof RequirementView> {
  return {
    ...words,
    check_id: checkId,
    applies_to: appliesTo,
    community: community ? mention(community) : null,
  };
}
