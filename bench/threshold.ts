import { comment } from '@ton/core';
import assert from 'node:assert';
import type * as Noble from 'noble-curves-2/ed25519.js';
import { collectSignatures, createRequest, requestHash, type SigningRequest } from '../src';
import { limiter } from '../src/input/concurrency';
import { importModule } from '../src/input/import-module';
import { loadFrost } from '../src/registry/threshold/frost';
import { Shareholder } from '../src/registry/threshold/shareholder';
import { startCosigner } from '../src/server';
import { type Group, type GroupMember, groupQuorum, groupSigner, httpMember } from '../src/threshold';
import { testAddress, testKeys } from '../tests/support/keys';
import { TARGETS } from './registry-targets';
import { measureRegistry, QUORUMS } from './registry-workload';
import { ratio, table } from './table';
import { medianSeconds } from './turns';

/** The threshold, the members, and how many runs. */
const TIMED = [
    [3, 5, 201],
    [13, 19, 5],
    [67, 100, 1],
] as const;
const PLACE = { network: 'local', registry: testAddress('registry'), verifier: 'bench' } as const;

type Suite = typeof Noble.ed25519_FROST;

export async function benchThreshold(): Promise<string> {
    const suite = (await importModule<typeof Noble>('noble-curves-2/ed25519.js')).ed25519_FROST;
    return `${await gas(suite)}\n\n${await cpu(suite)}\n\n${await badShare(suite)}`;
}

async function gas(suite: Suite): Promise<string> {
    const costs = await measureRegistry((threshold, size) => {
        const dealt = deal(suite, threshold, size);
        return { publicKey: dealt.group.publicKey, sign: (hash) => signBare(suite, dealt, hash) };
    });
    const rows = QUORUMS.filter(([threshold]) => threshold > 1).map(([threshold, size]) => {
        const [name, quorum] = [`forward ${threshold}/${size}`, `${threshold}/${size}`];
        return [quorum, costs[`${name}, group`]?.gas, costs[name]?.gas, TARGETS[name]?.baseline?.gas];
    });
    return table(['quorum', 'group', 'listed keys', 'baseline'], rows);
}

const clock = () => (process.cpuUsage().user + process.cpuUsage().system) / 1e6;

async function cpu(suite: Suite): Promise<string> {
    const rows = [];
    for (const [threshold, size, runs] of TIMED) {
        const dealt = deal(suite, threshold, size);
        const { collect, close } = await startMembers(dealt);
        const request = createRequest({
            ...PLACE,
            sender: PLACE.registry,
            target: PLACE.registry,
            payload: comment('hi'),
        });
        const jobs = [() => signBare(suite, dealt, requestHash(request)), () => collect(request)];
        const [bare = NaN, whole = NaN] = await medianSeconds(jobs, runs, clock).finally(close);
        rows.push([`${threshold}/${size}`, runs, bare.toFixed(3), whole.toFixed(3), ratio(whole, bare)]);
    }
    return table(['quorum', 'runs', 'bare calls, s', 'a whole signing, s', 'ratio'], rows);
}

async function badShare(suite: Suite): Promise<string> {
    const frost = await loadFrost();
    const { group, secrets } = deal(suite, 67, 100);
    const hash = Buffer.alloc(32, 1);
    const signers = secrets
        .slice(0, group.threshold)
        .map(({ signingShare: share }, index) => ({ member: index + 1, share, ...frost.commit(index + 1, share) }));
    const list = signers.map(({ commitment }) => commitment);
    const shares = signers.map((signer) => frost.signShare(group, signer, list, hash));
    const sum = (given: Uint8Array[], expected: RegExp) => () =>
        assert.match(JSON.stringify(frost.aggregate(group, list, hash, given)), expected);
    const jobs = [sum(shares, /signature/), sum(shares.with(40, shares[0] as Uint8Array), /"cheaters":\[41\]/)];
    const [clean = NaN, spoiled = NaN] = await medianSeconds(jobs, 5, clock);
    return table(
        ['quorum', 'a clean sum, s', 'naming one bad share, s', 'ratio'],
        [['67/100', clean.toFixed(3), spoiled.toFixed(3), ratio(spoiled, clean)]],
    );
}

function deal(suite: Suite, threshold: number, size: number) {
    const ids = Array.from({ length: size }, (_, index) => suite.Identifier.fromNumber(index + 1));
    const { public: keys, secretShares } = suite.trustedDealer({ min: threshold, max: size }, ids);
    const group = {
        network: PLACE.network,
        threshold,
        members: testKeys('bench', size).map(({ publicKey }) => publicKey),
        publicKey: Buffer.from(keys.commitments[0] ?? []),
        verifyingShares: ids.map((id) => Buffer.from(keys.verifyingShares[id] ?? [])),
    } as Group;
    return { group, keys, secrets: ids.flatMap((id) => secretShares[id] ?? []) };
}

function signBare(suite: Suite, { group, keys, secrets }: ReturnType<typeof deal>, hash: Buffer): Uint8Array {
    const signers = secrets.slice(0, group.threshold).map((secret) => ({ secret, ...suite.commit(secret) }));
    const list = signers.map(({ commitments }) => commitments);
    const shares = signers.map(
        ({ secret, nonces }) => [secret.identifier, suite.signShare(secret, keys, nonces, list, hash)] as const,
    );
    return suite.aggregate(keys, list, hash, Object.fromEntries(shares));
}

async function startMembers({ group, secrets }: ReturnType<typeof deal>) {
    const frost = await loadFrost();
    const servers = await Promise.all(
        secrets.map(({ signingShare }, index) => {
            const share = new Shareholder(frost, group, index + 1, signingShare);
            return startCosigner({ ...PLACE, port: 0, share, policy: () => true, log() {} });
        }),
    );
    // They share one thread here, so they answer one by one, and not all after a long silence.
    const inTurn = limiter(1);
    const members = servers.map(({ url }): [string, GroupMember] => {
        const member = httpMember(url);
        return [url, { ...member, sign: (round, signal) => inTurn(() => member.sign(round, signal)) }];
    });
    const options = {
        verifier: groupQuorum(group),
        signers: { group: groupSigner(group, Object.fromEntries(members)) },
    };
    return {
        collect: (request: SigningRequest) => collectSignatures(request, { ...options, timeoutMs: 600_000 }),
        close: () => void Promise.all(servers.map((server) => server.close())),
    };
}
