import { parseTon } from '../../src/input/amount';

test.each([
    ['1000', 1000_000_000_000n],
    [' 0.05 ', 50_000_000n],
    ['.5', 500_000_000n],
    ['2. ton', 2_000_000_000n],
    ['9007199.254740993', 9007199254740993n],
])('reads %p', (text, nanotons) => {
    expect(parseTon('stake', text)).toBe(nanotons);
});

test.each([
    ['1,000', /ambiguous/],
    ['0.0000000001', /more than 9 decimals/],
    ...['', '.', '-1', '1e3', '0x10', '1 000', '1.2.3'].map((text) => [text, /in decimal/]),
])('refuses %p', (text: string, reason) => {
    expect(() => parseTon('stake', text)).toThrow(reason);
});
