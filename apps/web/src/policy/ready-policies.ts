import type { JsonObject } from '#rules';
import { comparison, group, list } from './rules/clause';
import type { Target } from './rules/fields';

export interface ReadyPolicy {
  id: string;
  title: string;
  summary: string;
  target: Target;
  rules: JsonObject[];
}

const filledIn = (path: string): JsonObject => comparison(path, 'matches', '\\S');
const hasEntries = (path: string): JsonObject => ({ type: 'list', operator: 'exists', path });
const ofType = (id: string): JsonObject => comparison('metadata.resource_type.id', '==', id);
const licensed = (...ids: string[]): JsonObject =>
  list('any', 'metadata.rights', comparison('id', 'in', ids));

export const READY_POLICIES: ReadyPolicy[] = [
  {
    id: 'findable',
    title: 'Easy to find',
    summary: 'Asks for a real description, keywords and ORCID iDs. It blocks nothing.',
    target: 'record',
    rules: [
      {
        id: 'description',
        title: 'A useful description',
        message: 'Describe the work in at least 100 characters.',
        level: 'warning',
        checks: [comparison('metadata.description', 'min', 100)],
      },
      {
        id: 'keywords',
        title: 'Keywords',
        message: 'Add three or more keywords.',
        level: 'info',
        checks: [comparison('metadata.subjects', 'min', 3)],
      },
      {
        id: 'orcid',
        title: 'An ORCID iD',
        message: 'Give the ORCID iD of at least one creator.',
        level: 'info',
        checks: [
          list(
            'any',
            'metadata.creators',
            list('any', 'person_or_org.identifiers', comparison('scheme', '==', 'orcid')),
          ),
        ],
      },
    ],
  },
  {
    id: 'open-data',
    title: 'Open data',
    summary: 'Datasets carry an open licence, and their files are public or under an embargo that ends.',
    target: 'record',
    rules: [
      {
        id: 'data-licence',
        title: 'An open licence for data',
        message: 'Choose CC BY, CC BY-SA, CC0 or the Open Database License.',
        level: 'error',
        condition: ofType('dataset'),
        checks: [licensed('cc-by-4.0', 'cc-by-sa-4.0', 'cc0-1.0', 'odbl-1.0')],
      },
      {
        id: 'data-access',
        title: 'Files that open',
        message: 'Make the files public, or set an embargo with an end date.',
        level: 'error',
        condition: ofType('dataset'),
        checks: [
          group('or', [
            comparison('access.files', '==', 'public'),
            group('and', [comparison('access.embargo.active', '==', true), filledIn('access.embargo.until')]),
          ]),
        ],
      },
    ],
  },
  {
    id: 'software',
    title: 'Citable software',
    summary: 'Software states its version and its licence, and links to related work.',
    target: 'record',
    rules: [
      {
        id: 'software-version',
        title: 'A version',
        message: 'Say which version of the software this is.',
        level: 'error',
        condition: ofType('software'),
        checks: [filledIn('metadata.version')],
      },
      {
        id: 'software-licence',
        title: 'A licence',
        message: 'Choose a licence, so that others know what they may do with the software.',
        level: 'error',
        condition: ofType('software'),
        checks: [hasEntries('metadata.rights')],
      },
      {
        id: 'software-links',
        title: 'Related work',
        message: 'Link to the source repository or to a paper about the software.',
        level: 'info',
        condition: ofType('software'),
        checks: [hasEntries('metadata.related_identifiers')],
      },
    ],
  },
  {
    id: 'funded',
    title: 'Funded research',
    summary: 'Every record names its funding, and articles name their journal.',
    target: 'record',
    rules: [
      {
        id: 'award',
        title: 'An award',
        message: 'Name the funder and the award that paid for this work.',
        level: 'error',
        checks: [
          list('any', 'metadata.funding', group('or', [filledIn('award.number'), filledIn('award.id')])),
        ],
      },
      {
        id: 'journal',
        title: 'The journal of an article',
        message: 'Name the journal that published the article.',
        level: 'warning',
        condition: ofType('publication-article'),
        checks: [filledIn('custom_fields.journal:journal.title')],
      },
    ],
  },
  {
    id: 'subcommunities',
    title: 'Well-described subcommunities',
    summary: 'A community that asks to join says what it is for.',
    target: 'community',
    rules: [
      {
        id: 'community-description',
        title: 'A description',
        message: 'Describe what the community collects.',
        level: 'error',
        checks: [filledIn('metadata.description')],
      },
    ],
  },
];
