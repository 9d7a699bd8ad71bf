import { Address, beginCell, type Cell, toNano } from '@ton/core';
import { Blockchain, internal } from '@ton/sandbox';
import { buildDescription, buildIncomingMessage, verifierId, VerifierRegistry } from '../src';
import { receiptOf } from '../src/chain/outcome/receipt';
import { testAddress, testKeys, testSettings } from '../tests/support/keys';

export interface Cost {
    gas: number;
    /** Gas and forwarding, in nanotons at the emulator's prices. */
    fee: number;
}

export const QUORUMS = [
    [1, 1],
    [2, 3],
    [3, 5],
    [7, 10],
    [13, 19],
    [34, 50],
    [67, 100],
] as const;

const STAKE = toNano(1000);
const NOW = 1_800_000_000;

/** Makes a group with this threshold and size, as one key. */
type MakeGroup = (threshold: number, size: number) => { publicKey: Buffer; sign: (hash: Buffer) => Uint8Array };

/** The cost of the registry's own transaction in each case, by the case's name. `makeGroup` adds a case to each quorum. */
export async function measureRegistry(makeGroup?: MakeGroup): Promise<Record<string, Cost>> {
    const chain = await Blockchain.create({ config: 'slim' });
    chain.now = NOW;
    const registry = VerifierRegistry.createFromConfig({ stake: STAKE });
    const sender = testAddress('sender');
    const target: Address = (await chain.treasury('target')).address;

    async function send(body?: Cell, value = toNano(1)): Promise<Cost> {
        const stateInit = body ? undefined : registry.init;
        const { transactions } = await chain.sendMessage(
            internal({ from: sender, to: registry.address, value, body, stateInit }),
        );
        const [receipt] = transactions.map(receiptOf);
        if (receipt?.exitCode !== 0) {
            throw new Error(`The registry refused a message of the workload with ${receipt?.exitCode}`);
        }
        return { gas: receipt.gas, fee: Number(receipt.fees) };
    }

    function update(name: string, threshold: number, keyCount: number, keysOf = name): Promise<Cost> {
        const settings = testSettings(name, threshold, testKeys(keysOf, keyCount));
        return send(buildIncomingMessage({ kind: 'updateVerifier', settings }), STAKE + toNano(1));
    }

    function forward(threshold: number, group?: ReturnType<MakeGroup>): Promise<Cost> {
        const payload = beginCell().storeUint(1, 32).endCell();
        const description = { verifierId: verifierId('bench'), validUntil: NOW + 600, sender, target, payload };
        const hash = buildDescription(description).hash();
        const signatures = group
            ? [{ publicKey: group.publicKey, signature: group.sign(hash) }]
            : testKeys('bench', threshold).map((key) => key.sign(hash));
        return send(buildIncomingMessage({ kind: 'forwardMessage', description, signatures }));
    }

    async function addFillers(from: number, to: number): Promise<void> {
        for (let index = from; index < to; index++) {
            await update(`filler-${index}`, 1, 1);
        }
    }

    const costs: Record<string, Cost> = {};
    await send();
    await addFillers(0, 19);
    for (const [threshold, keyCount] of QUORUMS) {
        await update('bench', threshold, keyCount);
        costs[`forward ${threshold}/${keyCount}`] = await forward(threshold);
        const group = threshold > 1 && makeGroup?.(threshold, keyCount);
        if (group) {
            const settings = {
                ...testSettings('bench', 1, []),
                backends: [{ publicKey: group.publicKey, ip: '0.0.0.0' }],
            };
            await send(buildIncomingMessage({ kind: 'updateVerifier', settings }));
            costs[`forward ${threshold}/${keyCount}, group`] = await forward(1, group);
        }
    }
    const removal = buildIncomingMessage({ kind: 'removeVerifier', verifierId: verifierId('bench') });
    await send(removal);
    costs['register 3/5'] = await update('bench', 3, 5);
    costs['update 3/5'] = await update('bench', 3, 5, 'rotated');
    costs['remove 3/5'] = await send(removal);

    await addFillers(19, 99);
    await update('bench', 3, 5);
    costs['forward 3/5, 100 verifiers'] = await forward(3);
    return costs;
}
