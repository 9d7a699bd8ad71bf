import { Address, Cell, toNano } from '@ton/core';
import type { Author, Change, RecordKind } from '../../../src/validation';
import { CHECKER, deployValidation, FUNDER, OWNER, staked, wallet } from '../support/fixture';
import { LaidOutRegistry } from '../support/laid-out-registry';
import { DEPLOYMENT, PROJECT, PROOF_VERIFIER, VALIDATOR } from '../support/samples';

test('storage that is laid out directly equals what the contracts store, account for account', async () => {
    const { chain, root, writeAs } = await deployValidation();
    const laidOut = new LaidOutRegistry(root, chain.now);
    const touched = new Set<string>();
    async function write(author: Author, kind: RecordKind, key: bigint, change: Change) {
        laidOut.now = chain.now += 7;
        const { all } = await writeAs(author, root.record(kind, key), change);
        all.filter(({ exitCode }) => exitCode === 0).forEach(({ address }) => touched.add(address.toRawString()));
        return laidOut.write(author, kind, key, change);
    }

    const [owner, checker, funder] = [OWNER, CHECKER, FUNDER].map(wallet);
    const project = await write(owner, 'root', 0n, { kind: 'createProject', id: 1n, profile: PROJECT });
    await write(owner, 'project', project, { kind: 'describeProofVerifier', number: 0, profile: PROOF_VERIFIER });
    const deployment = await write(owner, 'project', project, {
        kind: 'addDeployment',
        proofVerifier: 0,
        profile: DEPLOYMENT,
    });
    const validator = await write(checker, 'root', 0n, { kind: 'registerValidator', profile: VALIDATOR });
    const acme = await write(staked('acme'), 'root', 0n, { kind: 'registerValidator', profile: VALIDATOR });
    await write(checker, 'validator', validator, { kind: 'endorse', validator: acme, endorsed: true });
    for (const success of [true, false]) {
        await write(checker, 'validator', validator, {
            kind: 'validate',
            deployment,
            success,
            comment: 'Why',
            bounties: [],
        });
    }
    const terms = { reward: toNano(1), places: 1, deadline: chain.now + 600, eligible: [acme] };
    await write(funder, 'deployment', deployment, { kind: 'fundBounty', terms });
    await write(owner, 'project', project, { kind: 'offerOwnership', heir: FUNDER });
    await write(funder, 'project', project, { kind: 'acceptOwnership' });

    const hashOf = (boc: Buffer) => Cell.fromBoc(boc)[0].hash().toString('hex');
    const real = new Map<string, string>();
    for (const raw of touched) {
        const { state } = await chain.provider(Address.parse(raw)).getState();
        real.set(raw, hashOf(state.data));
    }
    expect(real.size).toBe(5 + 17 + 1); // Records, entries and the bounty.
    expect(new Map([...laidOut.storage].map(([raw, boc]) => [raw, hashOf(boc)]))).toEqual(real);
});
