import { edit, newVersion } from '../../lifecycle/moves.js';
import {
  act,
  amend,
  askReview,
  makeCommunity,
  makeDraft,
  publish,
  recordBody,
  requiring,
  RESTRICTED,
  submitReview,
  upload,
} from '../../support/steps.js';
import { scene } from '../scene.js';
import { rememberRequest, WITH_FILES } from './moves.js';

const [READINGS, NOTES] = ['hour,cm\n0,112\n1,131\n', 'Gemessen in Büsum.\n'];
const NOTES_KEY = 'Über uns 1.2.txt';
const NOTES_PATH = `files/${encodeURIComponent(NOTES_KEY)}/content`;

export const records = scene({
  name: 'versions, an edit, an import and a half-done upload are there and can be carried on',
  async before(release) {
    const { admin, anonymous } = release;
    const author = await release.user('Author');
    const community = await makeCommunity(release, [requiring('description')]);
    const { id: first } = await makeDraft(author, { description: 'Hourly sea levels.' }, WITH_FILES);
    await upload(author, first, 'readings.csv', READINGS);
    await askReview(author, first, community.id);
    const review = await submitReview(author, first);
    await act(community.curator, review, 'accept', 200, { payload: { content: 'Thank <b>you</b>.' } });

    const { id: second } = await newVersion(author, first);
    await author.post(`/records/${second}/draft/actions/files-import`);
    await upload(author, second, NOTES_KEY, NOTES);
    await amend(author, second, { publication_date: '2025' });
    await publish(author, second);
    await edit(author, second);
    await amend(author, second, { title: 'Tide gauge readings, corrected' });

    const { id: secret } = await makeDraft(author, { title: 'Secret' }, { ...WITH_FILES, ...RESTRICTED });
    await upload(author, secret, 'secret.txt', 'Not for everyone.\n');
    await publish(author, secret);

    const { id: unfinished } = await makeDraft(author, { title: 'Half done' }, WITH_FILES);
    await author.post(`/records/${unfinished}/draft/files`, [{ key: 'late.csv' }], 201);
    await author.put(`/records/${unfinished}/draft/files/late.csv/content`, Buffer.from(READINGS));

    const entries = { 'far.csv': { key: 'far.csv', size: 7, checksum: `md5:${'0'.repeat(32)}` } };
    const foreign = recordBody({ title: 'From afar' }, { id: 'far-1', files: { enabled: true, entries } });
    const { processed } = await admin.post(`/communities/${community.id}/actions/import`, {
      records: [foreign],
    });

    const home = `/communities/${community.id}`;
    release.remember(
      anonymous,
      ...[`/records/${first}/versions`, '/records?q=sea+level', `/records/${processed[0].id}`],
      ...[`/records/${second}/files`, `/records/${second}/${NOTES_PATH}`, `/records/${second}/checks`],
      ...[first, second].map((id) => `/records/${id}/files/readings.csv/content`),
      ...[`/records/${second}/badge.svg`, `/records/${secret}/files/secret.txt/content`, home],
    );
    release.remember(
      author,
      ...['/user/records', `/records/${second}/draft`, `/records/${second}/checks?history=true`],
      ...[`/records/${secret}/files/secret.txt/content`, `/records/${unfinished}/draft/files`],
    );
    const revisions = `${home}/checks/${community.configs[0].id}/revisions`;
    release.remember(community.owner, `${home}/members`, `${home}/records`, `${home}/checks`, revisions);
    rememberRequest(release, community.curator, review);
    return { author, second, unfinished, home, foreign };
  },
  async after(today, { author, second, unfinished, home, foreign }) {
    const found = async (who, path: string) => (await who.get(path)).hits.hits.map(({ id }) => id);
    const query =
      'q=metadata.creators.person_or_org.given_name:Ada "sea levels"&file_type=txt&publication_date=2025';
    expect(await found(today.anonymous, `${home}/records?${query}`)).toEqual([second]);
    expect(await found(author, '/user/records?q=Ada title:half')).toEqual([unfinished]);
    expect(await found(today.anonymous, '/communities?q=title:ocean&size=1000')).toContain(
      home.split('/')[2],
    );

    await author.post(`/records/${unfinished}/draft/files/late.csv/commit`);
    await publish(author, unfinished);
    expect(await today.anonymous.get(`/records/${unfinished}/files/late.csv/content`)).toBe(READINGS);

    expect((await publish(author, second)).metadata.title).toBe('Tide gauge readings, corrected');
    const { id: third } = await newVersion(author, second);
    await author.post(`/records/${third}/draft/actions/files-import`);
    await author.delete(`/records/${third}/draft/files/readings.csv`);
    await amend(author, third, { publication_date: '2026', description: undefined });
    await publish(author, third, 400);
    await amend(author, third, { description: 'Only the notes.' });
    expect((await publish(author, third)).versions.index).toBe(3);
    expect(await today.anonymous.get(`/records/${third}/${NOTES_PATH}`)).toBe(NOTES);

    const again = await today.admin.post(`${home}/actions/import`, { records: [foreign] });
    expect(again).toMatchObject({ processed: [{ added: false }], errors: [] });
  },
});
