import { type ExecutionContext, UseGuards } from '@nestjs/common';
import { EXPORT_FORMATS, type ExportFormat } from '#exports';
import { type CallerRequest, ClientError, fromRequest } from '#kernel';

const OWN = ['application/json', 'application/vnd.inveniordm.v1+json'];
const ANY = ['*/*', 'application/*'];
const OTHERS_OF_INVENIORDM = [
  'application/dcat+xml',
  'application/linkset+json',
  'application/marcxml+xml',
  'application/vnd.datacite.datacite+xml',
  'application/vnd.geo+json',
  'application/vnd.inveniordm.v1.full+csv',
  'application/vnd.inveniordm.v1.simple+csv',
  'application/x-dc+xml',
];

/** The format that `Accept` prefers, or undefined for our own JSON. Types that InvenioRDM lacks too are passed over. */
function formatFor(accept: string, offered: readonly ExportFormat[]): ExportFormat | undefined {
  const wanted = accept
    .toLowerCase()
    .split(',')
    .map((range) => ({
      type: range.replace(/;.*/s, '').trim(),
      quality: Number(/;\s*q=([\d.]+)/.exec(range)?.[1] ?? 1),
    }))
    .filter(({ quality }) => quality > 0)
    .sort((a, b) => b.quality - a.quality || Number(ANY.includes(a.type)) - Number(ANY.includes(b.type)))
    .map(({ type }) => type);
  const available = [...OWN, ...offered.map(({ mediaType }) => mediaType)];
  const chosen = wanted.find((type) => available.includes(type) || ANY.includes(type));
  const lacking = wanted.find(
    (type) =>
      OTHERS_OF_INVENIORDM.includes(type) || EXPORT_FORMATS.some(({ mediaType }) => mediaType === type),
  );
  if (chosen === undefined && lacking !== undefined)
    throw new ClientError(
      406,
      `This is not to be had as ${lacking}. Ask for one of: ${available.join(', ')}.`,
    );
  return offered.find(({ mediaType }) => mediaType === chosen);
}

export function WantedFormat(): ParameterDecorator {
  return fromRequest(({ headers }) => formatFor(headers.accept ?? '', EXPORT_FORMATS));
}

/** For lists of records, which InvenioRDM gives in other formats too. */
export function OnlyAsJson(): MethodDecorator {
  return UseGuards({
    canActivate: (context: ExecutionContext) => {
      formatFor(context.switchToHttp().getRequest<CallerRequest>().headers.accept ?? '', []);
      return true;
    },
  });
}
