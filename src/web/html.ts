import { printable } from '../input/printable';

class Markup {
    constructor(readonly source: string) {}
}

/** Only `html` makes one, so no text can pass for markup. */
export type Html = Markup;
/** What is empty or false leaves nothing, so that `${condition && html`…`}` works. */
export type Content = Html | string | number | false | null | undefined | Content[];

/** Escapes every value but other markup. It is for text and for attributes in quotes, in HTML or SVG. */
export function html(template: TemplateStringsArray, ...values: Content[]): Html {
    return new Markup(template.map((part, index) => part.replace(/\n\s*/g, '\n') + render(values[index])).join(''));
}

function render(value: Content): string {
    if (value instanceof Markup) {
        return value.source;
    }
    if (Array.isArray(value)) {
        return value.map(render).join('');
    }
    const text = value || value === 0 ? String(value) : '';
    return printable(text).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}
