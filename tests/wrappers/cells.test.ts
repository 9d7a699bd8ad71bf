import { beginCell } from '@ton/core';
import { opOf } from '../../wrappers/common/cells';
import { LIBRARY_CELL } from './helpers';

test('only an ordinary cell of 32 bits or more has an op', () => {
    const bodies = [32, 31].map((bits) => beginCell().storeUint(7, bits).endCell());
    expect([...bodies, LIBRARY_CELL].map(opOf)).toEqual([7, null, null]);
});
