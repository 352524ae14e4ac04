import { Controller, Get } from '@nestjs/common';
import { Type } from '@sinclair/typebox';
import { Catalogue } from '#catalogue';
import { Answers, Public } from '#kernel';
import type { JsonObject } from '#rules';
import { CheckView } from './config-views.js';

@Controller('api/checks')
export class CatalogueController {
  constructor(private readonly catalogue: Catalogue) {}

  @Get()
  @Public()
  @Answers(200, 'List the checks that a config can name', Type.Array(CheckView))
  list(): CheckView[] {
    return this.catalogue.list().map(({ id, name, description, targets, schema }) => ({
      id,
      name,
      description,
      target_types: [...targets],
      params_schema: schema as JsonObject,
    }));
  }
}
