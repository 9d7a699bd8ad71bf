/** Control, bidirectional and other invisible characters, and the separators that break a line. */
const UNSAFE = /[\p{Cc}\p{Cf}\p{Cs}\p{Zl}\p{Zp}]/gu;

/** Makes someone else's text safe to show on one line of a terminal or a log. The escapes are those of JSON. */
export function printable(text: string, maxLength = Infinity): string {
    const shown = text.length > maxLength ? `${text.slice(0, maxLength)}…` : text;
    return shown.replace(UNSAFE, (character) =>
        character
            .split('')
            .map((unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`)
            .join(''),
    );
}
