import { Module } from '@nestjs/common';
import { Catalogue } from '#catalogue';
import { ConfigLookup } from './application/config-lookup.js';
import { Configs } from './application/configs.js';
import { Gates } from './application/gates.js';
import { Lifecycle } from './application/lifecycle.js';
import { PolicyChanges } from './application/policy-changes.js';
import { Policy } from './application/policy.js';
import { Results } from './application/results.js';
import { RunStore } from './application/run-store.js';
import { Runner } from './application/runner.js';
import { Subjects } from './application/subjects.js';
import { CheckConfig, ConfigRevision } from './domain/check-config.js';
import { Run } from './domain/run.js';
import { CatalogueController } from './http/catalogue.controller.js';
import { CommunityConfigsController, InstanceConfigsController } from './http/configs.controller.js';
import { Contributions } from './http/contributions.js';
import { Listings } from './http/listings.js';
import { ResultsController } from './http/results.controller.js';
import { RunPresenter } from './http/run-presenter.js';

export const CHECK_ENTITIES = [CheckConfig, ConfigRevision, Run];

@Module({
  controllers: [
    CatalogueController,
    CommunityConfigsController,
    InstanceConfigsController,
    ResultsController,
  ],
  providers: [
    ConfigLookup,
    Configs,
    Contributions,
    Gates,
    Lifecycle,
    Listings,
    Policy,
    PolicyChanges,
    Results,
    Runner,
    RunPresenter,
    RunStore,
    Subjects,
    { provide: Catalogue, useFactory: () => new Catalogue() },
  ],
})
export class ChecksModule {}
