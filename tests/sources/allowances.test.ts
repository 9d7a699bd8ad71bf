import { Allowances } from '../../src/sources/open/allowances';
import { Ledger } from '../../src/sources/open/ledger';
import { scratchFolder } from '../support/scratch';

const at = scratchFolder();
afterEach(() => jest.restoreAllMocks());

test.each([
    ['20 texts', 20, 1],
    ['16 MiB', 4, 4 << 20],
])('one network may store %s a day, and others still may', (name, count, bytes) => {
    const allowances = new Allowances(new Ledger(at(name)), { spaceBytes: 1 << 30 });
    Array.from({ length: count }, () => allowances.takeRoom('a', bytes));
    expect(() => allowances.takeRoom('a', 1)).toThrow('has had its share');
    expect(() => allowances.takeRoom('b', bytes)).not.toThrow();
    jest.spyOn(Date, 'now').mockReturnValue(Date.now() + 86_400_000);
    expect(() => allowances.takeRoom('a', bytes)).not.toThrow();
});
