import { Module } from '@nestjs/common';
import { AuditBackground } from './application/audit-background.js';
import { AuditBatches } from './application/audit-batches.js';
import { AuditFindings } from './application/audit-findings.js';
import { Audits } from './application/audits.js';
import { Badges } from './application/badges.js';
import { Previews } from './application/previews.js';
import { ChecksModule } from './checks.module.js';
import { AuditPage } from './domain/audit-page.js';
import { Audit } from './domain/audit.js';
import { AdminRunsController } from './http/admin-runs.controller.js';
import { AuditsController } from './http/audits.controller.js';
import { BadgeController } from './http/badge.controller.js';
import { PreviewController } from './http/preview.controller.js';

export const OVERSIGHT_ENTITIES = [Audit, AuditPage];

/** Looks at checks across many records. No gate depends on it. */
@Module({
  imports: [ChecksModule],
  controllers: [AdminRunsController, AuditsController, BadgeController, PreviewController],
  providers: [AuditBackground, AuditBatches, AuditFindings, Audits, Badges, Previews],
})
export class OversightModule {}
