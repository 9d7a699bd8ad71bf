/** Control and bidirectional characters, line separators, and all that Unicode says may draw nothing. U+2800 is blank. */
const INVISIBLE = String.raw`[\p{Cc}\p{Cf}\p{Cs}\p{Zl}\p{Zp}\p{Default_Ignorable_Code_Point}\u2800]`;
const HAS_INVISIBLE = new RegExp(INVISIBLE, 'u');

const ARABIC_LETTER = String.raw`[\p{Script_Extensions=Arabic}&&\p{L}]`;
/** These never join the next letter, so a non-joiner after one changes nothing. */
const NEVER_JOINS_NEXT = '[ءآأؤإاةدذرزوژڈڑۀے]';
const VIRAMA = String.raw`[\u094d\u09cd\u0a4d\u0acd\u0b4d\u0bcd\u0c4d\u0ccd\u0d4d\u0dca]`;
/** Where an invisible character changes what is drawn: in an emoji, and in the contexts of UAX #31 for joiners. */
const NEEDED = [
    String.raw`\p{RGI_Emoji}`,
    String.raw`(?<=[${ARABIC_LETTER}--${NEVER_JOINS_NEXT}]\p{Mn}{0,3})\u200c(?=${ARABIC_LETTER})`,
    String.raw`(?<=\p{L}\p{Mn}{0,3}${VIRAMA})[\u200c\u200d]`,
].join('|');

/** Made on first use, since the set of emoji is slow to compile. */
let neededOrInvisible: RegExp | undefined;

/** Makes someone else's text safe to show on one line of a terminal or a log. The escapes are those of JSON. */
export function printable(text: string, maxLength = Infinity): string {
    const shown = text.length > maxLength ? `${text.slice(0, maxLength)}…` : text;
    if (!HAS_INVISIBLE.test(shown)) {
        return shown;
    }
    neededOrInvisible ??= new RegExp(`${NEEDED}|(${INVISIBLE})`, 'gv');
    return shown.replace(neededOrInvisible, (match, invisible?: string) => (invisible ? escape(invisible) : match));
}

function escape(character: string): string {
    return character
        .split('')
        .map((unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`)
        .join('');
}
