import { type JsonObject, NOT_BLANK } from '#rules';
import { comparison, list } from './rules/clause';
import type { Settings } from './settings';

/** What communities commonly ask for, each as a config that needs no further input. */
export interface Requirement {
  name: string;
  /** Other words that people look for it by. */
  words: string;
  config: Pick<Settings, 'check_id' | 'params'>;
}

const check = (name: string, words: string, check_id: string, params: JsonObject = {}): Requirement => ({
  name,
  words,
  config: { check_id, params },
});

function rule(id: string, name: string, words: string, message: string, demand: JsonObject): Requirement {
  return check(name, words, 'metadata', {
    title: name,
    rules: [{ id, title: name, message, level: 'error', checks: [demand] }],
  });
}

const exists = (path: string): JsonObject => ({ type: 'list', operator: 'exists', path });
const LICENCE = 'license licence rights open';

const REQUIREMENTS: Requirement[] = [
  check('Every author has an ORCID', 'creators people identifier', 'author-pids', { types: ['orcid'] }),
  check('A README', 'documentation files', 'readme'),
  check('A Creative Commons licence', `${LICENCE} cc`, 'license-type', { types: ['cc'] }),
  check('An open-source licence', `${LICENCE} osi software`, 'license-type', { types: ['osi'] }),
  rule('licence', 'Any licence', LICENCE, 'Choose a licence.', exists('metadata.rights')),
  check('A licence file', `${LICENCE} software`, 'required-files', { patterns: ['LICEN?E*'] }),
  rule(
    'affiliations',
    'Every author has an affiliation',
    'creators institution organisation',
    'Give each author an affiliation.',
    list('all', 'metadata.creators', exists('affiliations')),
  ),
  rule(
    'description',
    'A description of 100 characters',
    'abstract summary',
    'Describe the work in at least 100 characters.',
    comparison('metadata.description', 'min', 100),
  ),
  rule(
    'keywords',
    'Three keywords',
    'subjects tags',
    'Give at least three keywords.',
    comparison('metadata.subjects', 'min', 3),
  ),
  rule('funding', 'A funder', 'funding grant award', 'Name who funded the work.', exists('metadata.funding')),
  rule(
    'related',
    'A related work',
    'paper article publication doi',
    'Link to a related work, such as the article.',
    exists('metadata.related_identifiers'),
  ),
  rule(
    'version',
    'A version number',
    'software release',
    'Give a version number.',
    comparison('metadata.version', 'matches', NOT_BLANK),
  ),
  rule(
    'open-files',
    'Files that are open to all',
    'access public',
    'Make the files public.',
    comparison('access.files', '==', 'public'),
  ),
  check('Open file formats', 'proprietary files', 'file_formats', { unknown: 'info' }),
  check('Tables without faults', 'csv excel spreadsheet columns files', 'tables'),
  check('Archives that open and hold no junk', 'zip files', 'archives', { skip: ['member-format'] }),
  check('A curator’s approval', 'approval review', 'required-approvals', { count: 1 }),
];

export function requirementsMatching(text: string): Requirement[] {
  const wanted = text
    .toLowerCase()
    .split(/\s+/)
    .map((word) => word.replace(/s$/, ''));
  return REQUIREMENTS.filter(({ name, words }) =>
    wanted.every((word) => `${name} ${words}`.toLowerCase().includes(word)),
  );
}
