import { formatSeconds, parseSeconds } from '../../src/input/duration';

test.each(Object.entries({ '90': 90, '90s': 90, ' 10 Min ': 600, '2h': 7200, '1 day': 86_400 }))(
    'reads %j as %i seconds',
    (text, seconds) => expect(parseSeconds('time', text, 86_400)).toBe(seconds),
);

test.each(['', '0', '-5', '1.5h', '10ms', '1h30m', '86401'])('refuses %j', (text) => {
    expect(() => parseSeconds('time', text, 86_400)).toThrow('time: must be a time from 1 s to 1 d');
});

test('writes only the units that count', () => {
    expect([0, 598, 3600, 90_001].map(formatSeconds)).toEqual(['0 s', '9 min 58 s', '1 h', '1 d 1 h 1 s']);
});
