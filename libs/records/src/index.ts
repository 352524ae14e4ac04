import { Global, Module } from '@nestjs/common';
import { ChangeQueries, InspectionQueries, RecordQueries, RecordViews, StorageQueries } from '#contracts';
import { DoiRegistrations } from './application/doi-registrations.js';
import { DoiReservations } from './application/doi-reservations.js';
import { DraftFiles } from './application/draft-files.js';
import { Drafts } from './application/drafts.js';
import { Embargoes } from './application/embargoes.js';
import { FileChores } from './application/file-chores.js';
import { FileSweep } from './application/file-sweep.js';
import { Fitness } from './application/fitness.js';
import { Glances } from './application/glances.js';
import { Handovers } from './application/handovers.js';
import { Imports } from './application/imports.js';
import { Inspections } from './application/inspections.js';
import { IntactFiles } from './application/intact-files.js';
import { MintedDois } from './application/minted-dois.js';
import { OlderDois } from './application/older-dois.js';
import { Placements } from './application/placements.js';
import { Publishing } from './application/publishing.js';
import { Quotas } from './application/quotas.js';
import { RecordLookup } from './application/record-lookup.js';
import { Snapshots } from './application/snapshots.js';
import { StoredFiles } from './application/stored-files.js';
import { Takedowns } from './application/takedowns.js';
import { TakenDownVersions } from './application/taken-down-versions.js';
import { Versions } from './application/versions.js';
import { Draft } from './domain/draft.js';
import { Inspection } from './domain/inspection.js';
import { Parent, Placement } from './domain/parent.js';
import { PublishedRecord } from './domain/published-record.js';
import { SentDoi } from './domain/sent-doi.js';
import { Snapshot } from './domain/snapshot.js';
import { StoredFile, UnseenFiles } from './domain/stored-file.js';
import { Takedown } from './domain/takedown.js';
import { AdminFilesController } from './http/admin-files.controller.js';
import { DoisController } from './http/dois.controller.js';
import { DraftFilesController } from './http/draft-files.controller.js';
import { DraftsController } from './http/drafts.controller.js';
import { ExportPresenter } from './http/export-presenter.js';
import { FilePresenter } from './http/file-presenter.js';
import { HandoversController } from './http/handovers.controller.js';
import { ImportsController } from './http/imports.controller.js';
import { PlacementsController } from './http/placements.controller.js';
import { RecordFilesController } from './http/record-files.controller.js';
import { RecordPageController } from './http/record-page.controller.js';
import { RecordPresenter } from './http/record-presenter.js';
import { RecordsController } from './http/records.controller.js';
import { TakedownsController } from './http/takedowns.controller.js';
import { VersionsController } from './http/versions.controller.js';
import { VocabulariesController } from './http/vocabularies.controller.js';
import { DataCite } from './infrastructure/datacite.js';
import { FileStore } from './infrastructure/file-store.js';
import { Reserve } from './infrastructure/reserve.js';
import { RecordSearch } from './search/record-search.js';

export { FileChores, IntactFiles };
export const RECORD_ENTITIES = [
  Parent,
  Placement,
  Draft,
  PublishedRecord,
  StoredFile,
  UnseenFiles,
  Inspection,
  Snapshot,
  SentDoi,
  Takedown,
];

@Global()
@Module({
  controllers: [
    AdminFilesController,
    DoisController,
    DraftFilesController,
    DraftsController,
    HandoversController,
    ImportsController,
    PlacementsController,
    RecordFilesController,
    RecordPageController,
    RecordsController,
    TakedownsController,
    VersionsController,
    VocabulariesController,
  ],
  providers: [
    DataCite,
    DoiRegistrations,
    DoiReservations,
    DraftFiles,
    Drafts,
    Embargoes,
    ExportPresenter,
    FileChores,
    FilePresenter,
    FileStore,
    FileSweep,
    Fitness,
    Glances,
    Handovers,
    Imports,
    Inspections,
    IntactFiles,
    MintedDois,
    OlderDois,
    Placements,
    Publishing,
    Quotas,
    RecordLookup,
    RecordPresenter,
    RecordSearch,
    Reserve,
    StoredFiles,
    Takedowns,
    TakenDownVersions,
    Versions,
    { provide: ChangeQueries, useClass: Snapshots },
    { provide: InspectionQueries, useExisting: Inspections },
    { provide: RecordQueries, useExisting: RecordLookup },
    { provide: RecordViews, useExisting: RecordPresenter },
    { provide: StorageQueries, useExisting: StoredFiles },
  ],
  exports: [ChangeQueries, InspectionQueries, RecordQueries, RecordViews, StorageQueries],
})
export class RecordsModule {}
