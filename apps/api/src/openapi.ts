import type { INestApplication, Type } from '@nestjs/common';
import { ModulesContainer, Reflector } from '@nestjs/core';
import { DocumentBuilder, type OpenAPIObject, SwaggerModule } from '@nestjs/swagger';
import type { FastifyInstance } from 'fastify';
import { AUDIENCE, ErrorView } from '#kernel';
import { isObject, type Json, type JsonObject } from '#rules';

const PAGE = '/api/docs';
/** Generated clients name their calls by tag and id, so these controllers keep the group that they were released in. */
const RELEASED_GROUPS: Record<string, string> = {
  Queue: 'Requests',
  Waivers: 'RunActions',
  Fixes: 'RunActions',
  Approvals: 'RunActions',
};

/** Serves a page that browses the document at /api/docs, and the document there too and at /api/docs-json. */
export function serveOpenApi(app: INestApplication): void {
  let described: OpenAPIObject | undefined;
  const document = (): OpenAPIObject => (described ??= describeApi(app));

  (app.getHttpAdapter().getInstance() as FastifyInstance).addHook('onRequest', (request, reply, done) => {
    if (request.routeOptions.url === PAGE) {
      const { accept = '' } = request.headers;
      void reply.header('vary', 'Accept');
      if (/json/i.test(accept) && !/html/i.test(accept)) {
        void reply.send(document());
        return;
      }
      // Swagger UI's page has inline styles, and shows nothing that users wrote.
      const policy = String(reply.getHeader('content-security-policy'));
      void reply.header('content-security-policy', `${policy};style-src 'self' 'unsafe-inline'`);
    }
    done();
  });
  SwaggerModule.setup(PAGE, app, document, {
    customSiteTitle: 'Imprimatur API',
    raw: ['json'],
    // Its default sends the document's address to an outside validator.
    swaggerOptions: { validatorUrl: null },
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
  // Nest makes a wildcard a parameter, but a parameter may hold no slash.
  document.paths = Object.fromEntries(
    Object.entries(document.paths as JsonObject).map(([path, item]) => [
      path.replace(/\{path\}$/, '*'),
      item,
    ]),
  );
  const { schemas } = document.components as { schemas: JsonObject };
  for (const [path, operations] of Object.entries(
    document.paths as Record<string, Record<string, JsonObject>>,
  )) {
    for (const [method, operation] of Object.entries(operations)) {
      const complete = withPathParameters(withIdAndSecurity(operation, app), path);
      operations[method] = withNamedSchemas(complete, schemas) as JsonObject;
    }
  }
  return document as unknown as OpenAPIObject;
}

/** Nest's id names the handler, as `RequestsController_decline[1]` for the second path of one. */
function withIdAndSecurity(operation: JsonObject, app: INestApplication): JsonObject {
  const [name = '', method = '', alias = '0'] = (operation.operationId as string).split(/[_[\]]/);
  const controller = [...app.get(ModulesContainer).values()]
    .flatMap((module) => [...module.controllers.values()])
    .find((wrapper) => wrapper.name === name)?.metatype as Type;
  const handler = Reflect.get(controller.prototype as object, method) as Type;
  const audience = new Reflector().getAllAndOverride<string | undefined>(AUDIENCE, [handler, controller]);
  const ownGroup = name.replace(/Controller$/, '');
  const group = RELEASED_GROUPS[ownGroup] ?? ownGroup;
  return {
    ...operation,
    tags: [group],
    operationId: `${group}_${method}${alias === '0' ? '' : `_${alias}`}`,
    ...(audience === 'public' && { security: [{}, { bearer: [] }] }),
  };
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
