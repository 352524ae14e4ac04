import { Module } from '@nestjs/common';
import { Catalogue, loadCatalogue } from '#catalogue';
import { Settings } from '#kernel';
import { ApprovalCount } from './approvals/approval-count.js';
import { Approval } from './approvals/approval.js';
import { Approvals } from './approvals/approvals.js';
import { ApprovalsController } from './approvals/http/approvals.controller.js';
import { BackgroundRuns } from './background/background-runs.js';
import { CallbacksController } from './background/http/callbacks.controller.js';
import { LandingPageController } from './background/http/landing-page.controller.js';
import { RunActionsController } from './background/http/run-actions.controller.js';
import { RunActions } from './background/run-actions.js';
import { RunCall } from './background/run-call.js';
import { RunChanges } from './background/run-changes.js';
import { RunTokens } from './background/run-tokens.js';
import { StuckRuns } from './background/stuck-runs.js';
import { Checklists } from './checklists/checklists.js';
import { ChecklistsController } from './checklists/http/checklists.controller.js';
import { TickCount } from './checklists/tick-count.js';
import { Tick } from './checklists/tick.js';
import { CheckConfig, ConfigRevision } from './configs/check-config.js';
import { ConfigLimits } from './configs/config-limits.js';
import { ConfigLookup } from './configs/config-lookup.js';
import { Configs } from './configs/configs.js';
import { CatalogueController } from './configs/http/catalogue.controller.js';
import { CommunityConfigsController, InstanceConfigsController } from './configs/http/configs.controller.js';
import { ServicesController } from './configs/http/services.controller.js';
import { RegisteredService } from './configs/service.js';
import { Services } from './configs/services.js';
import { Fixes } from './fixes/fixes.js';
import { FixesController } from './fixes/http/fixes.controller.js';
import { CleanUp } from './lifecycle/clean-up.js';
import { Gates } from './lifecycle/gates.js';
import { Lifecycle } from './lifecycle/lifecycle.js';
import { PolicyChanges } from './lifecycle/policy-changes.js';
import { PolicyController } from './policies/http/policy.controller.js';
import { PolicyFiles } from './policies/policy-files.js';
import { PolicyWords } from './policies/policy-words.js';
import { Contributions } from './results/http/contributions.js';
import { ResultsController } from './results/http/results.controller.js';
import { RunPresenter } from './results/http/run-presenter.js';
import { Listings } from './results/listings.js';
import { Results } from './results/results.js';
import { RunAccess } from './results/run-access.js';
import { Approvers } from './runs/approvers.js';
import { Excuses } from './runs/excuses.js';
import { Judge } from './runs/judge.js';
import { RunStore } from './runs/run-store.js';
import { Run } from './runs/run.js';
import { Runner } from './runs/runner.js';
import { Ticks } from './runs/ticks.js';
import { InspectedFiles } from './subjects/inspected-files.js';
import { Policy } from './subjects/policy.js';
import { Subjects } from './subjects/subjects.js';
import { WaiversController } from './waivers/http/waivers.controller.js';
import { WaiverStore } from './waivers/waiver-store.js';
import { Waiver } from './waivers/waiver.js';
import { Waivers } from './waivers/waivers.js';

export const CHECK_ENTITIES = [
  CheckConfig,
  ConfigRevision,
  Run,
  RunCall,
  Waiver,
  Approval,
  Tick,
  RegisteredService,
];

@Module({
  controllers: [
    CallbacksController,
    CatalogueController,
    CommunityConfigsController,
    InstanceConfigsController,
    LandingPageController,
    ResultsController,
    RunActionsController,
    WaiversController,
    FixesController,
    ApprovalsController,
    ChecklistsController,
    PolicyController,
    ServicesController,
  ],
  providers: [
    Approvals,
    BackgroundRuns,
    Checklists,
    CleanUp,
    ConfigLimits,
    ConfigLookup,
    Configs,
    Contributions,
    Fixes,
    Gates,
    InspectedFiles,
    Judge,
    Lifecycle,
    Listings,
    Policy,
    PolicyChanges,
    PolicyFiles,
    PolicyWords,
    Results,
    RunAccess,
    RunActions,
    RunChanges,
    Runner,
    RunPresenter,
    RunStore,
    RunTokens,
    Services,
    StuckRuns,
    Subjects,
    Waivers,
    WaiverStore,
    { provide: Approvers, useClass: ApprovalCount },
    { provide: Ticks, useClass: TickCount },
    { provide: Excuses, useExisting: WaiverStore },
    { provide: Catalogue, useFactory: ({ plugins }: Settings) => loadCatalogue(plugins), inject: [Settings] },
  ],
  exports: [Catalogue, ConfigLookup, Configs, InspectedFiles, Policy, Results, Runner, RunStore, Subjects],
})
export class ChecksModule {}
