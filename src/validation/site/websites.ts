// Whether a project's website says that the project is its own.
import { messageOf } from '../../compilers/child/job';
import { fetchFromOrigin } from '../../compilers/fetch';
import { withDeadline } from '../../compilers/limits';
import { isPublicIp } from '../../input/host';
import { decodeText } from '../../input/json';
import { comparableAddress } from '../model/foreign-address';
import { mapBounded } from '../../input/concurrency';
import type { Project } from '../reader/records';

export interface WebsiteProof {
    status: 'proven' | 'not proven' | 'not checked';
    /** What was proven. Whoever controls it vouches for the project. `null` if the project names no website. */
    host: string | null;
}

export const PROOF_PATH = '/.well-known/ton-validation-registry.txt';
const MAX_BYTES = 65_536;
const TIMEOUT_MS = 10_000;
const RECHECK_MS = 3_600_000;
const AT_ONCE = 4;

export class Websites {
    /** By origin, so that any number of projects that name one site cost it one request. */
    private readonly checked = new Map<string, { at: number; records: Set<string> }>();
    private readonly stopper = new AbortController();
    private isRunning = false;

    /** Without `rules`, no site is asked. */
    constructor(
        private readonly rules: { allowPrivate: boolean } | null,
        private readonly log: (line: string) => void,
    ) {}

    proofOf(project: Project): WebsiteProof {
        const site = siteOf(project);
        const records = site && this.checked.get(site.origin)?.records;
        const status = !records ? 'not checked' : records.has(project.address.toRawString()) ? 'proven' : 'not proven';
        return { status, host: site?.host ?? null };
    }

    /** Asks the sites that are due, unless it is still asking. Strangers' slow sites must not hold up a read of the chain. */
    async refresh(projects: Project[]): Promise<void> {
        if (this.rules && !this.isRunning) {
            const origins = new Set(projects.flatMap((project) => siteOf(project)?.origin ?? []));
            const due = [...origins].filter(
                (origin) => Date.now() - (this.checked.get(origin)?.at ?? -Infinity) >= RECHECK_MS,
            );
            this.isRunning = true;
            await mapBounded(due, AT_ONCE, (origin) => this.check(origin));
            this.isRunning = false;
        }
    }

    stop(): void {
        this.stopper.abort(new Error('the server has stopped'));
    }

    private async check(origin: string): Promise<void> {
        const records = await this.read(origin).catch((error: unknown) => {
            // The reason can tell of the operator's network, so it goes only to the log.
            if (!this.stopper.signal.aborted) {
                this.log(`${origin}${PROOF_PATH} proves nothing: ${messageOf(error)}`);
            }
            return [];
        });
        this.checked.set(origin, { at: Date.now(), records: new Set(records) });
    }

    private async read(origin: string): Promise<string[]> {
        const isLax = this.rules?.allowPrivate;
        if (!isLax && !origin.startsWith('https:')) {
            throw new Error('it is not served over HTTPS');
        }
        const deadline = { ms: TIMEOUT_MS, problem: 'it did not answer in time', outer: this.stopper.signal };
        const bytes = await withDeadline(deadline, (signal) =>
            fetchFromOrigin(origin + PROOF_PATH, {
                maxBytes: MAX_BYTES,
                mayConnectTo: isLax ? () => true : isPublicIp,
                signal,
            }),
        );
        // A whole line must be the address, so that a page which merely mentions it proves nothing.
        return decodeText('the file', bytes)
            .split(/[\r\n]+/)
            .map(comparableAddress);
    }
}

function siteOf({ profile }: Project): URL | null {
    const url = profile && URL.canParse(profile.website) ? new URL(profile.website) : null;
    return url && /^https?:$/.test(url.protocol) && !url.username && !url.password ? url : null;
}
