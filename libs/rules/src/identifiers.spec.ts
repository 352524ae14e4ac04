import { FORMATS } from './index.js';

// prettier-ignore
const cases = [
  ['orcid', ['0000-0002-1825-0097', 'https://orcid.org/0000-0002-1694-233X', '0000000218250097'],
    ['0000-0002-1825-0098', '0000-0002-1825-009', 'https://example.org/0000-0002-1825-0097']],
  ['isni', ['0000 0001 2146 438X', 'https://isni.org/isni/000000012146438X'], ['0000 0001 2146 4381']],
  ['ror', ['00k4n6c32', 'https://ror.org/018mejw64', '01GGX4157'], ['00k4n6c33', '10k4n6c32', 'ec']],
  ['gnd', ['118540238', '11852786X', '4074335-4', 'https://d-nb.info/gnd/4021477-1'], ['118540239', '4074335-5', '12']],
  ['doi', ['10.5281/zenodo.1', 'https://doi.org/10.1000.10/a(b)', 'doi:10.1234/x'], ['10.12/x', '10.1234/', '10.1234/a b']],
  ['orcid',
    ['https://orcid.org/0000-0002-1825-0097/', '0000 0002 1825 0097', 'ORCID: 0000-0002-1825-0097', ' 0000-0002-1694-233x\n',
      'ORCID iD https://orcid.org/0000-0002-1825-0097?lang=en', '0000\u20130002\u20131825\u20130097', '\u200b0000-0002-1825-0097'],
    ['0000 0001 2146 438X', 'https://sandbox.orcid.org/0000-0002-1825-0097', 'https://orcid.org/0000-0002-1825-0097/x']],
  ['isni', ['ISNI 0000 0001 2146 438X', 'isni:000000012146438X', 'https://isni.org/isni/0000%200001%202146%20438X/'],
    ['ISNI 0000 0001 2146 4381', 'ISNI']],
  ['ror', ['https://ror.org/018mejw64/', 'ROR: 018mejw64', 'ror.org/018mejw64'], ['https://ror.org/018mejw65/']],
  ['gnd', ['GND 118540238', '(DE-588) 4074335-4', 'http://d-nb.info/gnd/118540238/about/html', 'https://lobid.org/gnd/118540238'],
    ['GND 118540239']],
  ['doi', ['DOI: 10.1234/x', 'doi 10.1234/x', 'info:doi/10.1234/x', 'https://www.doi.org/10.1234%2Fx', 'doi:https://doi.org/10.1234/x',
    'doi.org/10.1234/x'], ['10.1234%2Fx', 'https://example.org/10.1234/x']],
  ['url', ['https://example.org/a?b#c', 'ftp://example.org'], ['example.org', 'javascript:alert(1)', 'https://', 'http://a b']],
  ['email', ['a.b+c@example.org'], ['a@example', 'a@@example.org', 'a b@example.org', 'a@example..org']],
  ['edtf',
    ['2020', '2020-02-29', '2018/2020-06', '2020/2020', '2020-06-01T10:00:00Z', '1984?', '2004-06~', '201X', '2001-21',
      '-0044', 'Y170000002', '1985/..', '/1985'],
    ['2021-02-29', '2021-02-29?', '2020-13', '2020-04-31', '2021/2020', '2021~/2020', '20', '2020-1-1', '01/02/2020',
      ' 2020', '2020\n', '[2020,2021]', '/', '../..', '2020/2021/2022', 'yesterday']],
];

describe.each(cases)('%s', (name, valid, invalid) => {
  it.each(valid)('accepts %j', (text) => {
    expect(FORMATS[name](text)).toBe(true);
  });

  it.each([...invalid, ''])('refuses %j', (text) => {
    expect(FORMATS[name](text)).toBe(false);
  });

  it('refuses long junk', () => {
    const junk = ['1', '.', '@', '10.1234.', 'X'].map((piece) => piece.repeat(1_000_000));
    expect(junk.some(FORMATS[name])).toBe(false);
  });
});
