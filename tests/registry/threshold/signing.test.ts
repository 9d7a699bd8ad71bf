import { comment, toNano } from '@ton/core';
import { inspect } from 'node:util';
import { buildForwardBody, collectSignatures, httpSigner, requestHash } from '../../../src';
import { attemptQuorum } from '../../../src/registry/quorum/collect';
import { PassingError } from '../../../src/registry/quorum/retry';
import { loadFrost } from '../../../src/registry/threshold/frost';
import { parseShare } from '../../../src/registry/threshold/private-files';
import { Shareholder } from '../../../src/registry/threshold/shareholder';
import { startCosigner } from '../../../src/server';
import { groupQuorum, groupSigner, httpMember } from '../../../src/threshold';
import { sleep } from '../../../src/input/sleep';
import { expectForwarded } from '../../support/outcomes';
import { deployRegistry, SENDER, STAKE } from '../../support/registry';
import { allShares, GROUP, KEYS, newRequest, PLACE, saved, shareOf } from './fixtures';

const verifier = groupQuorum(GROUP);
const never = () => new Promise<never>(() => {});
const { signal } = new AbortController();

let shares: Shareholder[];
beforeAll(async () => void (shares = await allShares()));

const direct = (share: Shareholder) => ({
    commit: async (request) => share.commit(request),
    sign: async (round) => share.sign(round),
});

const late = (own) => ({ commit: (request) => sleep(1).then(() => own.commit(request)) });

/** `faults` replace the methods of the first members, who are the first to answer. */
async function collect(faults = [], timeoutMs = 30_000) {
    const members = shares.map((share, index) => [
        index + 1,
        { ...direct(share), ...(faults[index] ?? late)(direct(share)) },
    ]);
    const signers = { group: groupSigner(GROUP, Object.fromEntries(members)) };
    const { request, reports } = await attemptQuorum(newRequest(), { verifier, signers, timeoutMs });
    return { signatures: request.signatures.length, details: reports.map(({ detail }) => detail) };
}

test('the released contract forwards what a group has signed', async () => {
    const { update, sendBody, target, chain } = await deployRegistry();
    await update({ name: 'acme', url: '', ...verifier }, { value: STAKE + toNano(1) });
    const members = Object.fromEntries(shares.slice(2).map((share) => [share.member, direct(share)]));
    const request = newRequest({ sender: SENDER, target, validUntil: chain.now + 600 });
    jest.spyOn(Date, 'now').mockReturnValue(chain.now * 1000);
    const signed = await collectSignatures(request, {
        verifier,
        signers: { group: groupSigner(GROUP, members) },
    }).finally(jest.restoreAllMocks);
    expectForwarded(await sendBody(buildForwardBody(signed, verifier), { from: SENDER }), request.description);
});

describe('the collector', () => {
    const FAULTS = {
        dead: [() => ({ commit: () => Promise.reject(new Error('down')) }), 'down'],
        silent: [() => ({ commit: never }), 'did not answer'],
        stalling: [() => ({ sign: never }), 'stalled in the second round'],
        refusing: [() => ({ sign: () => Promise.reject(new Error('no')) }), /no$/],
        lying: [() => ({ sign: async () => Buffer.alloc(32, 1) }), 'sent a bad share'],
        'out of range': [() => ({ sign: async () => Buffer.alloc(32, 0xff) }), 'sent a bad share'],
        malformed: [() => ({ commit: async () => ({ member: 9 }) }), 'from 1 to 5'],
        'with a bad point': [
            (own) => ({ commit: async (request) => ({ ...(await own.commit(request)), hiding: Buffer.alloc(32) }) }),
            'sent a bad commitment',
        ],
        'posing as member 5': [
            (own) => ({
                commit: async (request) => ({ ...(await own.commit(request)), member: 5 }),
                sign: async () => Buffer.alloc(32, 1),
            }),
            'sent a bad share',
        ],
    } as const;

    test.each(Object.entries(FAULTS))(
        'needs only the three honest members when two are %s, and names those',
        async (_, [fault, detail]) => {
            const { signatures, details } = await collect([fault, fault], 6000);
            expect(details.slice(0, 5)).toEqual([
                expect.stringMatching(detail),
                expect.stringMatching(detail),
                ...[3, 4, 5].map((member) => `signed as member ${member}`),
            ]);
            expect(signatures).toBe(1);
        },
    );

    test('is not stopped by a liar that hides behind one that stalls', async () => {
        const { signatures, details } = await collect([FAULTS.lying[0], FAULTS.stalling[0]], 6000);
        expect([signatures, details[0]]).toEqual([1, 'sent a bad share']);
    });

    test('shows no member the ticket with which another spends its nonces', async () => {
        const refusals = [];
        const spoiler = () => ({
            async sign(round) {
                for (const other of shares.slice(1)) {
                    refusals.push(await direct(other).sign(round).catch(String));
                }
                throw new Error('no');
            },
        });
        const { signatures } = await collect([spoiler, FAULTS.dead[0]]);
        expect([signatures, new Set(refusals).size, refusals[0]]).toEqual([1, 1, expect.stringContaining('ticket')]);
    });

    test('tries again at a member that was too busy', async () => {
        let calls = 0;
        const busy = (own) => ({
            commit: (request) => (calls++ ? own.commit(request) : Promise.reject(new PassingError('429'))),
        });
        expect((await collect([FAULTS.dead[0], FAULTS.dead[0], busy])).signatures).toBe(1);
    });

    test('waits for a slow member that it needs', async () => {
        const slow = (own) => ({ sign: (round) => sleep(900).then(() => own.sign(round)) });
        expect((await collect([FAULTS.dead[0], FAULTS.dead[0], slow], 4800)).signatures).toBe(1);
    });

    test('gives up as soon as too few are left, and at the deadline if they stall', async () => {
        const [[dead], [lying], [stalling]] = [FAULTS.dead, FAULTS.lying, FAULTS.stalling];
        const tooFew = await collect([dead, dead, lying]);
        expect([tooFew.signatures, tooFew.details.at(-1)]).toEqual([0, 'only 2 of the 3 members needed can sign']);
        const late = await collect([dead, dead, stalling], 500);
        expect([late.signatures, late.details[2], late.details.at(-1)]).toEqual([
            0,
            'stalled in the second round',
            'gave no answer in 500 ms',
        ]);
        expect(() => groupSigner(GROUP, { a: direct(shares[0]) })).toThrow('needs 3 to sign');
    });
});

describe('a co-signer', () => {
    const log = [];
    let server, member;
    const start = async (options = {}) =>
        startCosigner({
            ...PLACE,
            port: 0,
            share: await shareOf(1),
            token: 'secret',
            requestsPerSecond: 1000,
            policy: ({ description }) => description.payload.equals(comment('hi')) || { refuse: 'only hi' },
            log: (line) => log.push(JSON.parse(line)),
            ...options,
        });
    beforeAll(async () => {
        server = await start();
        member = httpMember(server.url, { token: 'secret' });
    });
    afterAll(() => server.close());

    async function firstRound(request = newRequest()) {
        const commitments = [
            await member.commit(request, signal),
            shares[1].commit(request),
            shares[2].commit(request),
        ];
        return { ticket: commitments[0].ticket, hash: requestHash(request), commitments };
    }
    const SPENT = 'not one that is still unused';

    test('commits only with the token and to what its policy approves, and logs both rounds', async () => {
        await expect(httpMember(server.url).commit(newRequest(), signal)).rejects.toThrow('HTTP 401');
        await expect(member.commit(newRequest({ payload: comment('no') }), signal)).rejects.toThrow('only hi');
        await expect(member.commit(newRequest({ verifier: 'other' }), signal)).rejects.toThrow('another verifier');
        await expect(httpSigner(server.url, { token: 'secret' })(newRequest(), signal)).rejects.toThrow(
            'only as a member of a group',
        );
        const round = await firstRound();
        await expect(httpMember(server.url).sign(round, signal)).rejects.toThrow('HTTP 401');
        await member.sign(round, signal);
        const hash = round.hash.toString('hex');
        expect(log.slice(-3)).toMatchObject([
            { decision: 'committed', hash, comment: 'hi' },
            { decision: 'unauthorised' },
            { decision: 'signed', hash, claimedMembers: [1, 2, 3] },
        ]);
    });

    test('gives one share for a nonce, to a second round that is replayed, raced or sent with other partners', async () => {
        const request = newRequest();
        const round = await firstRound(request);
        const others = [3, 4].map((index) => ({
            ...round,
            commitments: [...round.commitments.slice(0, 2), shares[index].commit(request)],
        }));
        const answers = await Promise.allSettled(
            [round, round, ...others, round].map((each) => member.sign(each, signal)),
        );
        expect(answers.filter(({ status }) => status === 'fulfilled')).toHaveLength(1);
        await expect(member.sign(round, signal)).rejects.toThrow(SPENT);
    });

    test.each([
        [
            'another request',
            (round) => ({ ...round, hash: requestHash(newRequest({ payload: comment('no') })) }),
            'not that of the request',
        ],
        [
            'too few members',
            ({ hash, commitments }) => ({ hash, commitments: commitments.slice(0, 2) }),
            '3 different members',
        ],
        [
            'a member twice',
            ({ hash, commitments: [a, b] }) => ({ hash, commitments: [a, b, b] }),
            '3 different members',
        ],
        [
            'a member that is none',
            ({ hash, commitments: [a, b, c] }) => ({ hash, commitments: [a, b, { ...c, member: 6 }] }),
            '3 different members',
        ],
        [
            'its own commitment altered',
            ({ hash, commitments: [a, b, c] }) => ({ hash, commitments: [{ ...a, binding: b.binding }, b, c] }),
            'lack',
        ],
        [
            'a bad point',
            ({ hash, commitments: [a, b, c] }) => ({ hash, commitments: [a, b, { ...c, hiding: Buffer.alloc(32) }] }),
            'not sound',
        ],
    ])('gives no share to a second round with %s, and none after it', async (_, alter, problem) => {
        const round = await firstRound();
        await expect(member.sign({ ...round, ...alter(round) }, signal)).rejects.toThrow(problem);
        await expect(member.sign(round, signal)).rejects.toThrow(SPENT);
    });

    test('that is restarted between the rounds has lost its nonces, and is asked again', async () => {
        let restarts = 0;
        const restarting = () => ({
            commit: (request) => member.commit(request, signal),
            async sign(round) {
                if (restarts++ === 0) {
                    await server.close();
                    server = await start();
                    member = httpMember(server.url, { token: 'secret' });
                }
                return member.sign(round, signal);
            },
        });
        const dead = () => ({ commit: never });
        expect([(await collect([restarting, dead, dead])).signatures, restarts]).toEqual([1, 2]);
        expect(log.some(({ reason }) => reason?.includes(SPENT))).toBe(true);
    });

    test('runs its policy once for a request, however often it is asked to commit', async () => {
        const policy = jest.fn(() => true);
        const counting = await start({ policy, token: undefined });
        const request = newRequest();
        for (const each of [request, request, newRequest({ payload: comment('other') })]) {
            await httpMember(counting.url).commit(each, signal);
        }
        await counting.close();
        expect(policy).toHaveBeenCalledTimes(2);
    });

    test('is refused a share of another network', async () => {
        await expect(start({ network: 'testnet' })).rejects.toThrow('for a group on testnet');
    });
});

test('nonces expire and are bounded in number, and printing a share shows no secret', async () => {
    const { share } = parseShare(saved('1.share'), KEYS[0].seed);
    const holder = new Shareholder(await loadFrost(), GROUP, 1, share, 2);
    const request = newRequest();
    const partners = [shares[1].commit(request), shares[2].commit(request)];
    const [oldest, kept, newest] = [1, 2, 3]
        .map(() => holder.commit(request))
        .map((offer) => ({ ticket: offer.ticket, hash: requestHash(request), commitments: [offer, ...partners] }));
    expect(() => holder.sign(oldest)).toThrow('still unused');
    expect(holder.sign(kept)).toHaveLength(32);
    expect(inspect(holder, { depth: 1, showHidden: true })).not.toMatch(/share:|open:/);
    jest.spyOn(Date, 'now').mockReturnValue((request.description.validUntil + 1) * 1000);
    expect(() => holder.sign(newest)).toThrow('has expired');
    jest.restoreAllMocks();
});
