import { applyAction } from '#rules';
import { compileCheck, parseCheck } from '../../../test/support/run-check.js';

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
