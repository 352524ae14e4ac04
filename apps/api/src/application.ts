import 'reflect-metadata';
import { type DynamicModule, type INestApplicationContext, Module, type Type } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import type { NestFastifyApplication } from '@nestjs/platform-fastify';
import type { DataSource } from 'typeorm';
import { ChecksModule, OversightModule } from '#checks';
import { CommunitiesModule } from '#communities';
import { IdentityModule } from '#identity';
import {
  createHttpAdapter,
  ErrorFilter,
  KernelModule,
  type Log,
  OperationsModule,
  type Settings,
} from '#kernel';
import { NotificationsModule } from '#notifications';
import { RecordsModule } from '#records';
import { RequestsModule } from '#requests';
import { serveOpenApi } from './openapi.js';

export const MODULES: Type[] = [
  IdentityModule,
  CommunitiesModule,
  RecordsModule,
  RequestsModule,
  ChecksModule,
  OversightModule,
  NotificationsModule,
];

export interface Surroundings {
  settings: Settings;
  log: Log;
  source: DataSource;
}

@Module({})
class ApplicationModule {}

function applicationModule({ settings, log, source }: Surroundings, modules: Type[]): DynamicModule {
  return { module: ApplicationModule, imports: [KernelModule.with(settings, log, source), ...modules] };
}

/** The modules without HTTP. */
export function createContext(surroundings: Surroundings): Promise<INestApplicationContext> {
  return NestFactory.createApplicationContext(applicationModule(surroundings, MODULES), {
    logger: false,
    abortOnError: false,
  });
}

export async function createApplication(
  surroundings: Surroundings,
  modules = MODULES,
): Promise<NestFastifyApplication> {
  const app = await NestFactory.create<NestFastifyApplication>(
    applicationModule(surroundings, [...modules, OperationsModule]),
    await createHttpAdapter(surroundings.log),
    { logger: false, bodyParser: false, abortOnError: false },
  );
  app.useGlobalFilters(new ErrorFilter(surroundings.log));
  serveOpenApi(app);
  return app.init();
}
