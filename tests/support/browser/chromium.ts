import { existsSync } from 'node:fs';
import path from 'node:path';
import { chromium } from 'playwright-core';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome'];

/** The one that CHROMIUM_PATH names, or else the first on PATH. */
export function launchChromium() {
    const onPath = (process.env.PATH ?? '')
        .split(path.delimiter)
        .flatMap((folder) => NAMES.map((name) => path.join(folder, name)));
    const executablePath = process.env.CHROMIUM_PATH || onPath.find((file) => existsSync(file));
    if (!executablePath) {
        throw new Error(`None of ${NAMES.join(', ')} is on PATH. Install one, or set CHROMIUM_PATH`);
    }
    // No name resolves, so neither the browser nor a page that has been broken into can reach another host.
    const offline = '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1';
    return chromium.launch({ executablePath, args: [offline, '--disable-gpu', '--disable-quic'] });
}
