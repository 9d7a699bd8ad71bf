import { homedir } from 'node:os';
import path from 'node:path';

const DEFAULTS = { XDG_CACHE_HOME: '.cache', XDG_DATA_HOME: '.local/share', XDG_STATE_HOME: '.local/state' };

/** One of this product's folders in the user's home, where the XDG convention puts its kind. */
export function homeFolder(environment: NodeJS.ProcessEnv, kind: keyof typeof DEFAULTS, name: string): string {
    return path.join(environment[kind] || path.join(homedir(), DEFAULTS[kind]), 'ton-verifier-registry', name);
}
