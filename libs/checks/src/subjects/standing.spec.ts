import { randomUUID } from 'node:crypto';
import { Standing } from './standing.js';

const parents = { home: 'top', asked: 'other-top', top: null, 'other-top': null, unrelated: null };
const communities = new Map(Object.entries(parents).map(([id, parentId]) => [id, { id, parentId }]));
const request = { receiverId: 'asked' } as never;
const standingOf = (id: string) =>
  new Standing({ id, communityIds: ['home', 'deleted'], latestId: null }, [request], communities as never);
const config = (communityId: string | null, target_type = 'record') =>
  ({ communityId, check: {}, settings: { target_type } }) as never;
const record = standingOf('abcde-12345');

test('its communities hold a record, receivers judge it, and parents count with both', () => {
  expect(record.holding).toEqual(['home', 'top']);
  expect(record.judging(request)).toEqual(['asked', 'other-top']);
  expect(record.all).toEqual(['home', 'top', 'asked', 'other-top']);
});

test('who sees no request knows only of the holders', () => {
  expect(record.seenThrough([]).all).toEqual(['home', 'top']);
});

test("the instance's configs bind it, and those of communities with a say", () => {
  const homes = [null, 'top', 'other-top', 'unrelated', 'deleted'];
  expect(homes.filter((id) => record.isBoundBy(config(id)))).toEqual([null, 'top', 'other-top']);
});

test('records and applicants are bound only by configs of their own kind', () => {
  const bound = (standing: Standing) =>
    ['record', 'community'].filter((kind) => standing.isBoundBy(config('asked', kind)));
  expect(bound(record)).toEqual(['record']);
  expect(bound(standingOf(randomUUID()))).toEqual(['community']);
});
