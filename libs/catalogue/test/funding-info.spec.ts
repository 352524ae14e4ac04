import { applyAction, isRor } from '#rules';
import { compileCheck, parseCheck } from '../../../test/support/run-check.js';
import { FUNDERS } from '../src/vocabularies/funders.js';

const ec = { id: '00k4n6c32' };
const other = { id: '018mejw64' };
const record = (funding) => ({ metadata: { funding } });

describe('funding-info', () => {
  it.each([
    [{ funder: 'ec' }, [{ funder: other }, { funder: ec }]],
    [{ funder: 'https://ror.org/018mejw64' }, [{ funder: other }]],
    [{ funder: 'ec', award: 101 }, [{ funder: ec, award: { id: '00k4n6c32::101' } }]],
    [{ funder: 'ec', award: 'ec::101' }, [{ funder: ec, award: { number: '101' } }]],
  ])('for %j passes %j', (params, funding) => {
    expect(compileCheck('funding-info', params).run(record(funding)).diagnostics).toEqual([]);
  });

  it.each([
    [{ funder: 'ec' }, undefined, 1],
    [{ funder: 'ec' }, 'junk', 1],
    [{ funder: 'ec' }, [{ funder: { name: 'European Space Agency' } }], 2],
    [{ funder: 'ec' }, [{ funder: { ...other, name: 'European Commission' } }], 2],
    [{ funder: 'ec', award: '101' }, [{ funder: { name: 'European Commission' } }], 1],
    [
      { funder: 'ec', award: '101' },
      [{ funder: { name: 'European Commission' }, award: { number: '7' } }],
      2,
    ],
    [{ funder: 'ec' }, [{ funder: other }], 2],
    [{ funder: 'ec', award: '101' }, [{ funder: ec }], 1],
    [{ funder: 'ec', award: '101' }, [{ funder: ec, award: { number: '1010' } }], 2],
    [{ funder: 'ec', award: '101' }, [{ funder: other, award: { number: '101' } }], 2],
  ])('for %j refuses %j, and its fix clears the finding', (params, funding, entriesAfter) => {
    const check = compileCheck('funding-info', params);
    const { diagnostics, actions } = check.run(record(funding));
    expect(diagnostics).toMatchObject([{ error_path: ['metadata.funding'], action: { index: 0 } }]);
    const fixed = applyAction(record(funding), actions[0]);
    expect(check.run(fixed).diagnostics).toEqual([]);
    expect(fixed.metadata.funding).toHaveLength(entriesAfter);
  });

  it.each([
    [{ funder: 'ec' }, { funder: { name: 'European Commission' } }],
    [{ funder: 'ec' }, { funder: { name: 'the european commission (EC)' } }],
    [{ funder: 'ec' }, { funder: { name: 'Commission Europeenne' } }],
    [{ funder: 'ec' }, { funder: { id: '10.13039/501100000780' } }],
    [
      { funder: 'ec' },
      { funder: { identifiers: [{ identifier: 'https://doi.org/10.13039/501100000780' }] } },
    ],
    [{ funder: 'ec', award: '101' }, { award: { id: '00k4n6c32::101' } }],
    [
      { funder: '018mejw64', award: '101' },
      { funder: { name: 'DFG' }, award: { number: '101' } },
    ],
    [{ funder: '01ggx4157' }, { funder: { name: 'https://ror.org/01ggx4157' } }],
  ])('for %j says that %j lacks only the id, and offers it', (params, entry) => {
    const check = compileCheck('funding-info', params);
    const document = record([{ funder: { name: 'A trust' } }, entry]);
    const { diagnostics, actions } = check.run(document);
    expect(diagnostics).toMatchObject([{ message: expect.stringContaining('only its ROR id is missing') }]);
    const fixed = applyAction(document, actions[0]);
    expect([check.run(fixed).diagnostics, fixed.metadata.funding.length]).toEqual([[], 2]);
  });

  it('knows funders by ROR ids with a correct checksum', () => {
    expect(Object.keys(FUNDERS).filter((id) => !isRor(id))).toEqual([]);
  });

  it('names the funders that are listed', () => {
    const nameOnly = { funder: { name: 'A trust' } };
    const { diagnostics } = compileCheck('funding-info', { funder: 'ec' }).run(
      record([{ funder: other }, nameOnly]),
    );
    expect(diagnostics[0].values).toEqual([
      { path: 'metadata.funding.0.funder.id', value: other.id },
      { path: 'metadata.funding.1', value: nameOnly },
    ]);
  });

  it.each([
    [{}, 'params.funder'],
    [{ funder: '00k4n6c33' }, 'params.funder'],
    [{ funder: 'ec', award: ' ' }, 'params.award'],
    [{ funder: 'ec', award: '018mejw64::1' }, 'params.award'],
  ])('refuses the params %j', (params, path) => {
    expect(parseCheck('funding-info', params).faults).toMatchObject([{ path }]);
  });
});
