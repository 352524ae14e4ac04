import { Module } from '@nestjs/common';
import { AuditBackground } from './audits/audit-background.js';
import { AuditBatches } from './audits/audit-batches.js';
import { AuditFindings } from './audits/audit-findings.js';
import { AuditInspections } from './audits/audit-inspections.js';
import { AuditPage } from './audits/audit-page.js';
import { AuditSharing } from './audits/audit-sharing.js';
import { Audit } from './audits/audit.js';
import { AuditedRuns } from './audits/audited-runs.js';
import { Audits } from './audits/audits.js';
import { AuditsController } from './audits/http/audits.controller.js';
import { PreviewController } from './audits/http/preview.controller.js';
import { Previews } from './audits/previews.js';
import { ChecksModule } from './checks.module.js';
import { Badges } from './results/badges.js';
import { AdminRunsController } from './results/http/admin-runs.controller.js';
import { BadgeController } from './results/http/badge.controller.js';

export const OVERSIGHT_ENTITIES = [Audit, AuditPage];

/** Looks at checks across many records. No gate depends on it. */
@Module({
  imports: [ChecksModule],
  controllers: [AdminRunsController, AuditsController, BadgeController, PreviewController],
  providers: [
    AuditBackground,
    AuditBatches,
    AuditedRuns,
    AuditFindings,
    AuditInspections,
    Audits,
    AuditSharing,
    Badges,
    Previews,
  ],
})
export class OversightModule {}
