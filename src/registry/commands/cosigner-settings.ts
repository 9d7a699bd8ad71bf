// The settings that `cosigner` takes from its flags, and the files that it reads again on SIGHUP.
import type { Address } from '@ton/core';
import { InvalidInputError } from '../../../wrappers/common/errors';
import { parseSeconds } from '../../input/duration';
import { checkPrivate } from '../../input/files/private';
import { readInputFile } from '../../input/files/read';
import { parsePort } from '../../input/host';
import type { Network } from '../../input/network';
import { parseCount } from '../../input/texts';
import { type Certificate, checkCertificate } from '../../web/http';
import { loadOperatorModule } from '../cosigner/operator-modules';
import { checkAboveZero, type CosignerOptions } from '../cosigner/options';
import { readTokensFile } from './cosigner-token';
import type { BuiltInPolicy, LoadedPolicy } from './system';

export interface FileOptions {
    policy?: string;
    feed?: string;
    tokens?: string;
    tlsCert?: string;
    tlsKey?: string;
}

type Limit = 'maxBody' | 'rate' | 'maxConnections' | 'requestTimeout' | 'policyTimeout' | 'logTimeout' | 'checkEvery';
export type ServiceOptions = Partial<Record<Limit, string>> & {
    port: string;
    host: string;
    trustProxy?: string[];
    origin?: string[];
};

export function serviceSettings(options: ServiceOptions): Partial<CosignerOptions> & { port: number } {
    const count = (flag: string, text?: string) =>
        text === undefined ? undefined : checkAboveZero(flag, parseCount(flag, text));
    const ms = (flag: string, text?: string) =>
        text === undefined ? undefined : 1000 * parseSeconds(flag, text, 3600);
    return {
        port: parsePort('--port', options.port, 0),
        host: options.host,
        trustedProxies: options.trustProxy,
        origins: options.origin,
        maxBodyBytes: count('--max-body', options.maxBody),
        requestsPerSecond: options.rate === undefined ? undefined : checkAboveZero('--rate', Number(options.rate)),
        maxConnections: count('--max-connections', options.maxConnections),
        requestTimeoutMs: ms('--request-timeout', options.requestTimeout),
        policyTimeoutMs: ms('--policy-timeout', options.policyTimeout),
        logTimeoutMs: ms('--log-timeout', options.logTimeout),
        checkEveryMs: ms('--check-every', options.checkEvery),
    };
}

export function readAccessFiles(options: FileOptions): Pick<CosignerOptions, 'tokens' | 'tls'> {
    return {
        tokens: options.tokens === undefined ? undefined : readTokensFile(options.tokens),
        tls: readCertificate(options),
    };
}

function readCertificate({ tlsCert, tlsKey }: FileOptions): Certificate | undefined {
    if (tlsCert === undefined && tlsKey === undefined) {
        return undefined;
    }
    if (tlsCert === undefined || tlsKey === undefined) {
        throw new InvalidInputError('--tls-cert and --tls-key', 'must be given together');
    }
    const [cert, key] = [readInputFile(tlsCert, String), readInputFile(tlsKey, String)];
    checkPrivate(tlsKey);
    return checkCertificate({ cert, key }, `${tlsCert} and ${tlsKey}`);
}

export async function choosePolicy(
    builtIn: BuiltInPolicy[],
    options: FileOptions,
    place: { network: Network; registry: Address },
    warn: (warning: string) => void,
): Promise<LoadedPolicy> {
    const chosen = builtIn.find(({ option }) => option in options);
    builtIn.flatMap((each) => (each === chosen ? [] : each.unusedOptions(options))).forEach(warn);
    if (chosen) {
        return chosen.load(options, place);
    }
    if (options.policy === undefined && options.feed !== undefined) {
        return { summary: `the medians of ${options.feed}` };
    }
    if (options.policy === undefined) {
        const others = [...builtIn, { option: 'feed' }].map(({ option }) => `. Or give --${option}`).join('');
        throw new InvalidInputError('--policy', `is needed: your JavaScript module that decides each request${others}`);
    }
    return { policy: await loadOperatorModule('policy', options.policy), summary: options.policy };
}
