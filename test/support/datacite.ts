import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';
import { Ajv } from 'ajv';
import { parse } from 'yaml';

export const PREFIX = '10.81234';
const [USER, PASSWORD] = ['UNI.REPO', 'pass:wörd'];
const REQUIRED = ['url', 'creators', 'titles', 'publisher', 'publicationYear', 'types'];
const SPECS = '../shared/specs';
export const HAS_SPECS = existsSync(SPECS);

/** An event that does not fit the state is ignored in silence. */
const TRANSITIONS = {
  publish: { draft: 'findable', registered: 'findable' },
  register: { draft: 'registered' },
  hide: { findable: 'registered' },
};

/** Without the specs, only what is required is checked. */
function validators() {
  if (!HAS_SPECS) return { request: () => [], metadata: () => [] };
  const options = { strict: false, logger: false as const, formats: { uri: (uri) => URL.canParse(uri) } };
  const faultsBy = (validate) => (data) =>
    validate(structuredClone(data))
      ? []
      : validate.errors.map(({ instancePath, message }) => ({ source: instancePath, title: message }));
  const { components } = parse(readFileSync(`${SPECS}/datacite-openapi.yaml`, 'utf8'));
  const { id, $schema, ...schema } = JSON.parse(readFileSync(`${SPECS}/datacite-4.5.schema.json`, 'utf8'));
  return {
    // The spec has the year as a number and the schema as a text, and DataCite takes either.
    request: faultsBy(
      new Ajv({ ...options, coerceTypes: true }).compile({
        components,
        $ref: '#/components/schemas/DoiDetailItem',
      }),
    ),
    metadata: faultsBy(new Ajv(options).compile(schema)),
  };
}

/** `PUT /dois/{doi}` as DataCite's spec and source have it. */
export class DataCiteStandIn {
  readonly dois = new Map<string, { state: string; attributes }>();
  /** Every body that has arrived, as text. */
  readonly heard: string[] = [];
  /** Runs before a call is handled. A status that it returns is the answer. */
  before: () => Promise<number | void> | number | void = () => undefined;
  /** This many answers are lost after their change has been made. */
  lose = 0;
  url: string;
  private readonly faults = validators();
  private readonly server = createServer(async (request, response) => {
    const body = await text(request);
    this.heard.push(body);
    const failure = await this.before();
    const [status, answer] = failure
      ? [failure, { errors: [{ title: 'Not now' }] }]
      : this.answer(request, body);
    if (!failure && this.lose > 0 && this.lose--) return void request.socket.destroy();
    response.writeHead(status, { 'content-type': 'application/json' }).end(JSON.stringify(answer));
  });

  get env() {
    return {
      IMPRIMATUR_DATACITE_URL: this.url,
      IMPRIMATUR_DATACITE_USER: USER,
      IMPRIMATUR_DATACITE_PASSWORD: PASSWORD,
      IMPRIMATUR_DATACITE_PREFIX: PREFIX,
    };
  }

  async start() {
    await once(this.server.listen(0, '127.0.0.1'), 'listening');
    this.url = `http://127.0.0.1:${(this.server.address() as AddressInfo).port}`;
  }

  stop() {
    this.server.closeAllConnections();
    this.server.close();
  }

  of(id: string) {
    return this.dois.get(`${PREFIX}/${id}`);
  }

  put(doi: string, body): [number, object] {
    const refuse = (status: number, errors: object[]): [number, object] => [status, { errors }];
    if (!doi.startsWith(`${PREFIX}/`))
      return refuse(403, [{ title: 'You are not authorized to access this resource.' }]);
    if (!body.data)
      return refuse(400, [{ title: 'You need to provide a payload following the JSONAPI spec' }]);
    const known = this.dois.get(doi);
    const { event, identifiers, alternateIdentifiers = [], ...given } = body.data.attributes;
    const alternates =
      alternateIdentifiers.length > 0
        ? alternateIdentifiers
        : identifiers?.map((each) => ({
            alternateIdentifier: each.identifier,
            alternateIdentifierType: each.identifierType,
          }));
    const attributes = {
      ...known?.attributes,
      ...given,
      ...(alternates && { alternateIdentifiers: alternates }),
    };
    const state = TRANSITIONS[event]?.[known?.state ?? 'draft'] ?? known?.state ?? 'draft';
    const missing = REQUIRED.filter((name) => !attributes[name]).map((source) => ({
      source,
      title: "Can't be blank",
    }));
    const faults = [
      ...this.faults.request(body),
      ...(state === 'draft' ? [] : [...missing, ...this.faults.metadata(attributes)]),
    ];
    if (faults.length > 0) return refuse(422, faults);
    this.dois.set(doi, { state, attributes });
    return [known ? 200 : 201, { data: { id: doi, type: 'dois', attributes: { ...attributes, state } } }];
  }

  private answer({ method, url, headers }, body: string): [number, object] {
    const notFound = {
      errors: [{ status: '404', title: "The resource you are looking for doesn't exist." }],
    };
    if (headers.authorization !== `Basic ${Buffer.from(`${USER}:${PASSWORD}`).toString('base64')}`)
      return [401, { errors: [{ status: '401', title: 'Bad credentials.' }] }];
    if (method !== 'PUT' || !url.startsWith('/dois/')) return [404, notFound];
    if (!/^application\/(vnd\.api\+)?json/.test(headers['content-type'])) return [415, {}];
    return this.put(decodeURIComponent(url.slice('/dois/'.length)).toLowerCase(), JSON.parse(body));
  }
}

export function useDataCite() {
  const dataCite = new DataCiteStandIn();
  beforeAll(() => dataCite.start());
  afterEach(() => Object.assign(dataCite, { before: () => undefined, lose: 0 }));
  afterAll(() => dataCite.stop());
  return dataCite;
}
