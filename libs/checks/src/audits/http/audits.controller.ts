import { Readable } from 'node:stream';
import { Controller, Get, Param, Post, StreamableFile } from '@nestjs/common';
import {
  Answers,
  type Caller,
  Closed,
  DtoBody,
  FlagField,
  fromRequest,
  Invalid,
  type PageInParts,
  QueryText,
  type Search,
  SearchOf,
  SearchParams,
  type SearchView,
  Settings,
  type SignedIn,
  Who,
} from '#kernel';
import { AuditFindings } from '../audit-findings.js';
import { AuditSharing } from '../audit-sharing.js';
import { type Audit, AUDIT_STATES } from '../audit.js';
import { type Audited, Audits } from '../audits.js';
import { reportFormat, writeReport } from './audit-report.js';
import { AuditedRecordView, AuditView, presentAudit, presentFinding } from './audit-views.js';

@Closed()
class AuditBody {
  @FlagField() background?: boolean;
  @FlagField() inspect?: boolean;
}

const Accepted = (): ParameterDecorator => fromRequest(({ headers }) => headers.accept);

@Controller('api/communities/:id/audits')
export class AuditsController {
  constructor(
    private readonly audits: Audits,
    private readonly sharing: AuditSharing,
    private readonly findings: AuditFindings,
    private readonly settings: Settings,
  ) {}

  @Post()
  @Answers(202, "Start an audit of all the community's records", AuditView)
  async start(
    @Who() caller: SignedIn,
    @Param('id') id: string,
    @DtoBody(AuditBody) body: AuditBody,
  ): Promise<AuditView> {
    const audited = await this.audits.curated(caller, id);
    const background = body.background ?? false;
    const extent = { background, inspect: body.inspect ?? background };
    return this.view(audited, await this.audits.start(caller, audited, extent));
  }

  @Get()
  @Answers(200, "List the community's audits", SearchOf(AuditView))
  async list(
    @Who() caller: Caller,
    @Param('id') id: string,
    @SearchParams({ status: AUDIT_STATES }) search: Search,
  ): Promise<PageInParts<AuditView>> {
    const audited = await this.audits.curated(caller, id);
    return search.answerInParts(this.settings.publicUrl, await this.audits.list(audited, search), (audits) =>
      Promise.resolve(audits.map((audit) => this.view(audited, audit))),
    );
  }

  @Get(':audit')
  @Answers(200, "Read an audit's progress and counts", AuditView)
  async read(
    @Who() caller: Caller,
    @Param('id') id: string,
    @Param('audit') auditId: string,
  ): Promise<AuditView> {
    const audited = await this.audits.curated(caller, id);
    return this.view(audited, await this.audits.get(audited, auditId));
  }

  @Post(':audit/actions/cancel')
  @Answers(200, 'Cancel an audit', AuditView)
  async cancel(
    @Who() caller: Caller,
    @Param('id') id: string,
    @Param('audit') auditId: string,
  ): Promise<AuditView> {
    const audited = await this.audits.curated(caller, id);
    return this.view(audited, await this.audits.cancel(audited, auditId));
  }

  @Post(':audit/actions/notify')
  @Answers(202, 'Tell the owners of the failing records what to fix, once each', AuditView)
  async notify(
    @Who() caller: SignedIn,
    @Param('id') id: string,
    @Param('audit') auditId: string,
  ): Promise<AuditView> {
    const audited = await this.audits.curated(caller, id);
    return this.view(audited, await this.sharing.start(caller, audited, auditId));
  }

  @Get(':audit/report')
  @Answers(200, 'Download the findings so far, as JSON Lines or CSV')
  async report(
    @Who() caller: Caller,
    @Param('id') id: string,
    @Param('audit') auditId: string,
    @QueryText('format') formatName: string | undefined,
    @QueryText('rule') rule: string | undefined,
    @QueryText('config') config: string | undefined,
    @Accepted() accept: string | undefined,
  ): Promise<StreamableFile> {
    const audit = await this.audits.get(await this.audits.curated(caller, id), auditId);
    const format = reportFormat(formatName, accept);
    const rules = rule === undefined && config === undefined ? undefined : rulesOf(audit, rule, config);
    const text = writeReport(format, this.findings.pages(audit, rules), caller.languages);
    return new StreamableFile(Readable.from(text, { objectMode: false }), {
      type: format.type,
      disposition: `attachment; filename="audit-${audit.id}.${format.extension}"`,
    });
  }

  @Get(':audit/records')
  @Answers(200, 'List the records that fail one rule', SearchOf(AuditedRecordView))
  async records(
    @Who() caller: Caller,
    @Param('id') id: string,
    @Param('audit') auditId: string,
    @SearchParams({ rule: null, config: null }) search: Search,
  ): Promise<SearchView<AuditedRecordView>> {
    const audit = await this.audits.get(await this.audits.curated(caller, id), auditId);
    const [rule, another] = rulesOf(audit, search.values('rule')[0], search.values('config')[0]);
    if (another !== undefined)
      throw Invalid.field('config', 'Several configs have a rule of this id. Name one in config.');
    const { hits, total } = await this.findings.behind(audit, rule, search);
    const views = hits.map(({ revision, findings, total: found, ...record }) => ({
      ...record,
      findings_total: found,
      revision_id: revision,
      findings: findings.map((finding) => presentFinding(finding, caller.languages)),
      links: { self: `${this.settings.apiUrl}/records/${record.id}` },
    }));
    return search.answer(this.settings.publicUrl, views, total);
  }

  private view({ audience }: Audited, audit: Audit): AuditView {
    return presentAudit(this.settings.apiUrl, audit, audience);
  }
}

/** A mistyped id is refused, since an empty answer would read as good news. */
function rulesOf(
  audit: Audit,
  ruleId: string | undefined,
  configId: string | undefined,
): [number, ...number[]] {
  const [first, ...others] = ruleId === undefined ? [] : audit.rulesNamed(ruleId, configId);
  if (first === undefined) throw Invalid.field('rule', 'rule must be the id of one of the audit\'s "rules".');
  return [first, ...others];
}
