import { type Html, html } from './html';

export interface Badge {
    label: string;
    message: string;
    /** Behind the message, which is white. */
    colour: string;
    /** A path on a grid of 24 by 24. */
    icon: Html;
}

const ICON_WIDTH = 17;
const PADDING = 7;

/** An image for a README: a label on the left, and an icon and a message on the right. */
export function badgeSvg({ label, message, colour, icon }: Badge): string {
    const left = widthOf(label) + 2 * PADDING;
    const width = left + ICON_WIDTH + widthOf(message) + 2 * PADDING;
    const text = (x: number, words: string) =>
        html`<text x="${x}" y="14" textLength="${widthOf(words)}" lengthAdjust="spacingAndGlyphs">${words}</text>`;
    return html`<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="20" role="img">
        <title>${label}: ${message}</title>
        <rect width="${width}" height="20" rx="3" fill="${colour}" />
        <path d="M3 0H${left}V20H3a3 3 0 0 1-3-3V3a3 3 0 0 1 3-3z" fill="#30363d" />
        <g transform="translate(${left + PADDING - 1} 3) scale(.58)">${icon}</g>
        <g fill="#fff" font-family="Verdana,DejaVu Sans,sans-serif" font-size="11">
            ${text(PADDING, label)}${text(left + PADDING + ICON_WIDTH, message)}
        </g>
    </svg>`.source;
}

/** An estimate. `textLength` fits the words to it in whatever font the viewer has. */
function widthOf(text: string): number {
    return Math.round([...text].reduce((sum, character) => sum + (/[ filrt(),]/.test(character) ? 4 : 6.8), 0));
}
