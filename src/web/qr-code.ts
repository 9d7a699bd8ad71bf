import QrCode from 'qrcode-terminal/vendor/QRCode';
import { type Html, html } from './html';

const MEDIUM_CORRECTION = 0;
const QUIET_ZONE = 4;

/** Black on white in any colour scheme, since some scanners read nothing else. */
export function qrCode(text: string, label: string): Html {
    const code = new QrCode(-1, MEDIUM_CORRECTION);
    code.addData(text);
    code.make();
    const size = code.modules.length + 2 * QUIET_ZONE;
    const squares = code.modules.flatMap((row, y) =>
        row.map((isDark, x) => (isDark ? `M${x + QUIET_ZONE} ${y + QUIET_ZONE}h1v1h-1z` : '')),
    );
    return html`<svg
        role="img"
        aria-label="${label}"
        width="260"
        viewBox="0 0 ${size} ${size}"
        shape-rendering="crispEdges"
    >
        <rect width="${size}" height="${size}" fill="#fff" />
        <path d="${squares.join('')}" />
    </svg>`;
}
