import { printable } from '../../src/input/printable';
import { checkVisible } from '../../src/input/texts';

test.each([
    ['a Hangul filler', 'acme\u3164', 'acme\\u3164'],
    ['a Hangul choseong filler', '\u115facme', '\\u115facme'],
    ['a halfwidth filler', 'acme\uffa0', 'acme\\uffa0'],
    ['a grapheme joiner', 'ac\u034fme', 'ac\\u034fme'],
    ['a variation selector after a letter', 'acme\ufe0f', 'acme\\ufe0f'],
    ['a blank Braille pattern', 'acme\u2800', 'acme\\u2800'],
    ['a tag outside a flag', 'acme\u{e0061}', 'acme\\udb40\\udc61'],
    ['a joiner between Latin letters', 'ac\u200dme', 'ac\\u200dme'],
    ['a non-joiner between Latin letters', 'ac\u200cme', 'ac\\u200cme'],
    ['a non-joiner at the end of a Persian word', 'می\u200c', 'می\\u200c'],
    ['a non-joiner after a letter that never joins', 'کار\u200cها', 'کار\\u200cها'],
    ['two non-joiners', 'می\u200c\u200cروم', 'می\\u200c\\u200cروم'],
    ['a joiner between emoji that do not join', '🍎\u200d🍌', '🍎\\u200d🍌'],
])('%s is refused, and shown escaped', (_, name, shown) => {
    expect(printable(name)).toBe(shown);
    expect(() => checkVisible('name', name)).toThrow(shown);
});

test.each([
    ['Persian', 'می\u200cروم'],
    ['Sinhala', 'ශ්\u200dරී'],
    ['Devanagari', 'क्\u200cष'],
    ['an emoji with its variation selector', 'acme ❤\ufe0f'],
    ['a keycap', '1\ufe0f\u20e3'],
    ['a joined emoji', '👩\u200d💻'],
    ['the flag of Wales', '🏴\u{e0067}\u{e0062}\u{e0077}\u{e006c}\u{e0073}\u{e007f}'],
])('%s keeps what it needs', (_, name) => {
    expect([checkVisible('name', name), printable(name)]).toEqual([name, name]);
});
