import { Controller, Get } from '@nestjs/common';
import { Type } from '@sinclair/typebox';
import { Catalogue, readyPolicies } from '#catalogue';
import { Answers, type Caller, Public, Who } from '#kernel';
import { isObject, type JsonObject } from '#rules';
import { Services } from '../services.js';
import { CheckView, ReadyPolicyView } from './config-views.js';

@Controller('api/checks')
export class CatalogueController {
  constructor(
    private readonly catalogue: Catalogue,
    private readonly services: Services,
  ) {}

  @Get()
  @Public()
  @Answers(200, 'List the checks that a config can name', Type.Array(CheckView))
  async list(@Who() caller: Caller): Promise<CheckView[]> {
    const services = caller.id === null ? [] : await this.services.names();
    return this.catalogue.list().map(({ id, name, description, targets, schema, rules }) => ({
      id,
      name,
      description,
      target_types: [...targets],
      params_schema: offering(services, schema as JsonObject),
      rules: rules && Object.entries(rules).map(([ruleId, title]) => ({ id: ruleId, title })),
    }));
  }

  @Get('policies')
  @Public()
  @Answers(200, 'List the ready policies, each as the configs to create', Type.Array(ReadyPolicyView))
  policies(): ReadyPolicyView[] {
    return readyPolicies();
  }
}

/** Makes the registered names the choices of a `service` parameter. A JSON Schema may not have an empty `enum`. */
function offering(services: string[], schema: JsonObject): JsonObject {
  const { properties } = schema;
  if (services.length === 0 || !isObject(properties) || !isObject(properties.service)) return schema;
  return { ...schema, properties: { ...properties, service: { enum: services, ...properties.service } } };
}
