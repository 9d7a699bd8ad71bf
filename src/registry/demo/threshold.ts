import { comment, toNano } from '@ton/core';
import { randomBytes } from 'node:crypto';
import { receiptOf } from '../../chain/outcome/receipt';
import { toHex } from '../../input/bytes';
import { ed25519Key } from '../../signer/ed25519';
import { startCosigner } from '../cosigner/cosigner';
import { attemptQuorum } from '../quorum/collect';
import { createRequest } from '../quorum/request';
import { deployTestQuorum } from '../test-quorum';
import { createCeremony } from '../threshold/ceremony';
import { groupSigner } from '../threshold/collector';
import { groupQuorum, parseGroup } from '../threshold/group';
import { type GroupMember, httpMember } from '../threshold/member';
import { openShare } from '../threshold/shareholder';
import { ceremonyStep, type Step } from '../threshold/step';
import { Narrator } from './narrator';

const [THRESHOLD, SIZE] = [13, 19];
const [NETWORK, VERIFIER] = ['local', 'acme'] as const;
const [LIAR, DEAD] = [1, [2, 3]];
const [TIMEOUT_MS, PROGRESS_MS] = [600_000, 5000];

/** One verifier forwards a message with listed keys, and then with a group. All the members run in this process. */
export async function runThresholdDemo(print: (line: string) => void): Promise<void> {
    const narrator = new Narrator(print);
    print(`Threshold signing on an embedded TON chain, with ${THRESHOLD} of ${SIZE} members.`);
    narrator.step('Make the group. No dealer and no member ever has the whole key');
    const seeds = Array.from({ length: SIZE }, () => randomBytes(32));
    const results = await makeGroup(seeds, THRESHOLD, (line) => narrator.say(line));
    const group = parseGroup(results[0]?.group ?? '');
    narrator.say(`All have confirmed the key ${toHex(group.publicKey)}.`);

    const quorum = await deployTestQuorum({ name: VERIFIER, threshold: THRESHOLD, keys: SIZE });
    const { registry, admin, sender } = quorum;
    narrator.nameContract(registry.address, 'the registry');
    narrator.nameWallet(admin.address, 'the target');
    const message = { target: admin.address, payload: comment('hello') };
    const listed = await quorum.forward(quorum.sign(message));
    narrator.step(`Forward a message with ${THRESHOLD} listed keys`, listed);

    const verifier = { name: VERIFIER, url: '', ...groupQuorum(group) };
    await registry.sendUpdateVerifier(admin.getSender(), { value: toNano(1), settings: verifier });
    narrator.step(
        `List the group's key instead, and sign while members ${DEAD.join(' and ')} are dead and member ${LIAR} lies`,
    );
    const place = { network: NETWORK, registry: registry.address, verifier: VERIFIER };
    const members: Record<string, GroupMember> = {};
    const running = [];
    try {
        for (const [index, seed] of seeds.entries()) {
            const share = await openShare(results[index]?.share ?? '', seed);
            const policy = ({ description }: { description: typeof message }) =>
                description.payload.equals(message.payload);
            const server = await startCosigner({ ...place, port: 0, share, policy, log() {} });
            const member = httpMember(server.url);
            members[`member ${share.member}`] = share.member === LIAR ? lying(member) : member;
            await (DEAD.includes(share.member) ? server.close() : running.push(server));
        }
        const unsigned = createRequest({ ...place, ...message, sender: sender.address });
        const signers = { 'the group': groupSigner(group, members) };
        const { request, reports } = await attemptQuorum(unsigned, { verifier, signers, timeoutMs: TIMEOUT_MS });
        reports.forEach(({ name, detail }) => narrator.say(`${name}: ${detail}`));

        const joint = await quorum.forward(request);
        narrator.step('Forward the same message with that one signature', joint);
        const [few, many] = [joint, listed].map(({ transactions }) =>
            transactions.map(receiptOf)[1]?.gas.toLocaleString('en-US'),
        );
        narrator.say(`The group takes ${few} gas, and ${THRESHOLD} listed keys take ${many}.`);
    } finally {
        await Promise.all(running.map((server) => server.close()));
    }
}

/** Plays every member of a ceremony, each with its own secrets, and a relay that passes every message on. */
export async function makeGroup(
    seeds: Buffer[],
    threshold: number,
    say: (line: string) => void = () => {},
): Promise<Required<Step>['result'][]> {
    const members = seeds.map((seed) => ed25519Key(seed).publicKey);
    const ceremony = createCeremony({ network: NETWORK, threshold, members });
    const steps: Step[] = [];
    for (const work of [
        'commits to a secret',
        'deals encrypted shares of it',
        'checks its shares, and confirms',
        'saves its share',
    ]) {
        say(`Each member ${work}…`);
        const messages = Object.fromEntries(steps.flatMap((step) => Object.entries(step.messages)));
        let saidAt = performance.now();
        for (const [index, privateKey] of seeds.entries()) {
            steps[index] = await ceremonyStep({ ceremony, privateKey, messages, progress: steps[index]?.progress });
            if (performance.now() - saidAt > PROGRESS_MS) {
                say(`  ${index + 1} of ${seeds.length} have done so.`);
                saidAt = performance.now();
            }
        }
    }
    return steps.flatMap(({ result }) => result ?? []);
}

function lying(member: GroupMember): GroupMember {
    return { ...member, sign: async (round, signal) => (await member.sign(round, signal)).toReversed() };
}
