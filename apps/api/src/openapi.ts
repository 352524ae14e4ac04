import type { INestApplication } from '@nestjs/common';
import { DocumentBuilder, type OpenAPIObject, SwaggerModule } from '@nestjs/swagger';
import { ErrorView } from '#kernel';
import { isObject, type Json, type JsonObject } from '#rules';

/** Serves the document at /api/docs-json, and a page that browses it at /api/docs. */
export function serveOpenApi(app: INestApplication): void {
  SwaggerModule.setup('api/docs', app, () => describeApi(app), {
    customSiteTitle: 'Imprimatur API',
    raw: ['json'],
  });
}

export function describeApi(app: INestApplication): OpenAPIObject {
  const head = new DocumentBuilder()
    .setOpenAPIVersion('3.1.0')
    .setTitle('Imprimatur')
    .setDescription(
      "Automated curation for research repositories. Routes follow InvenioRDM's where it has the same operation.",
    )
    .setVersion('1')
    .addBearerAuth({ type: 'http', scheme: 'bearer', bearerFormat: 'token' })
    .addSecurityRequirements('bearer')
    .addGlobalResponse({ status: 'default', description: 'An error.', schema: ErrorView as object })
    .build();
  const document = JSON.parse(JSON.stringify(SwaggerModule.createDocument(app, head))) as JsonObject;
  const { schemas } = document.components as { schemas: JsonObject };
  for (const [path, operations] of Object.entries(
    document.paths as Record<string, Record<string, JsonObject>>,
  )) {
    for (const [method, operation] of Object.entries(operations)) {
      operations[method] = withNamedSchemas(withPathParameters(operation, path), schemas) as JsonObject;
    }
  }
  return document as unknown as OpenAPIObject;
}

/** Also those that a handler reads through a decorator of ours, which Nest does not see. */
function withPathParameters(operation: JsonObject, path: string): JsonObject {
  const inPath = [...path.matchAll(/\{(\w+)\}/g)].map(([, name = '']) => ({
    name,
    in: 'path',
    required: true,
    schema: { type: 'string' },
  }));
  const others = (operation.parameters as JsonObject[]).filter((parameter) => parameter.in !== 'path');
  return { ...operation, parameters: [...inPath, ...others] };
}

/** Moves each schema that has a title into `schemas`, so that generated clients get named types. */
function withNamedSchemas(value: Json, schemas: JsonObject): Json {
  if (Array.isArray(value)) return value.map((item) => withNamedSchemas(item, schemas));
  if (!isObject(value)) return value;
  const copy = Object.fromEntries(
    Object.entries(value).map(([key, member]) => [key, withNamedSchemas(member, schemas)]),
  );
  // TypeBox writes a map as a pattern that matches every key, which generators do not read.
  if (isObject(copy.patternProperties)) {
    copy.additionalProperties = Object.values(copy.patternProperties)[0] ?? true;
    delete copy.patternProperties;
  }
  if (typeof copy.title !== 'string') return copy;
  schemas[copy.title] = copy;
  return { $ref: `#/components/schemas/${copy.title}` };
}
