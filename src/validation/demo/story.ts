import { type Address, toNano } from '@ton/core';
import type { Blockchain } from '@ton/sandbox';
import { validatorKey } from '../../../wrappers/validation/keys';
import { ValidationRegistry } from '../../../wrappers/ValidationRegistry';
import { formatTon } from '../../chain/outcome/outcome';
import { formatAddress } from '../../input/address';
import { LiveBlockchain } from '../../localnet/live-blockchain';
import { Narrator } from '../../registry/demo/narrator';
import { deployTestQuorum } from '../../registry/test-quorum';
import { formatClaim, formatPlace, historyLines, resultLine } from '../model/wording';
import { fundBounty } from '../operations/bounties';
import { DEFAULT_ROOT_RESERVE } from '../operations/funding';
import { required } from '../operations/names';
import { planPublication } from '../operations/publish';
import { logResult, registerValidator, setEndorsement } from '../operations/validators';
import { ValidationReader } from '../reader/reader';
import { sampleProject } from './sample-project';
import { authorOf, DEMO_NETWORK, Stage } from './stage';

export interface ValidationDemo {
    blockchain: Blockchain;
    root: Address;
    /** The keys of the validators that its verdicts trust. */
    trusted: bigint[];
}

const BOUNTY_SECONDS = 30 * 86_400;

/** A project, three validators and a bounty on the embedded chain, with the released contracts. */
export async function runValidationDemo(print: (line: string) => void): Promise<ValidationDemo> {
    const blockchain = await LiveBlockchain.start();
    const quorum = await deployTestQuorum({ blockchain, name: 'acme', threshold: 2, keys: 3 });
    const owner = await blockchain.treasury('owner');
    const alice = await blockchain.treasury('alice');
    const bob = await blockchain.treasury('bob');
    const mallory = await blockchain.treasury('mallory');
    const root = ValidationRegistry.createFromConfig({ verifierRegistry: quorum.registry.address });
    await blockchain.openContract(root).sendDeploy(owner.getSender(), DEFAULT_ROOT_RESERVE);

    const narrator = new Narrator(print);
    const reader = await ValidationReader.open(blockchain, root.address);
    const stage = new Stage(blockchain, reader, quorum, narrator);
    const [aliceKey, acmeKey] = [validatorKey(authorOf(alice)), validatorKey(stage.quorumAuthor)];
    print(
        "The validation registry on an embedded TON chain, at mainnet's prices. The project and its results are made up.",
    );
    print(`Its root is ${formatAddress(root.address, DEMO_NETWORK)}.`);
    print("What a write spent is its fees, 20 years of rent and any escrow, but not the paying wallet's own fee.");

    narrator.step('A project lists two deployments');
    const { project, deployments, intents } = await planPublication(stage.contextOf(authorOf(owner)), sampleProject());
    for (const intent of intents) {
        await stage.write('The owner', owner, intent);
    }
    const [first, second] = deployments.map(({ key }) => key) as [bigint, bigint];

    narrator.step('Two wallets and "acme", a staked verifier with 2 of 3 keys, become validators');
    const named = (name: string) => registerValidator({ name, about: '', links: [] });
    await stage.write('Alice', alice, named('Alice'));
    await stage.write('Bob', bob, named('Bob'));
    await stage.writeAsQuorum('acme', named('Acme'));
    await stage.write('Alice', alice, setEndorsement(acmeKey, true));

    narrator.step('The owner funds a bounty on each deployment, for which Alice and acme are eligible and Bob is not');
    const terms = { reward: toNano(5), places: 2, eligible: [aliceKey, acmeKey] };
    for (const deployment of [first, second]) {
        await stage.write('The owner', owner, fundBounty(deployment, terms, { after: BOUNTY_SECONDS }));
    }

    narrator.step('The validators log their results. A failure is paid like a success');
    const success = (deployment: bigint) => logResult({ deployment, success: true, comment: '' });
    const failure = logResult({ deployment: second, success: false, comment: 'The key has no phase 2 contribution.' });
    await stage.write('Alice, on the first', alice, success(first));
    await stage.write('Bob, on the first', bob, success(first));
    await stage.write('Bob, on the second', bob, success(second));
    const signed = await stage.writeAsQuorum('acme, on the second', failure);

    narrator.step("Mallory forges a result in Alice's name, and acme's signed result is sent again");
    const logLength = async () => required(await reader.history('deployment', second), 'deployment').count;
    const before = await logLength();
    await stage.send('The forgery', mallory, await stage.plan(authorOf(alice), success(second)));
    await stage.forward('The replay', ...signed);
    narrator.say(`The second deployment's log had ${before} entries, and has ${await logLength()}.`);

    const trusted = [aliceKey];
    await readBack(await ValidationReader.open(blockchain, root.address), narrator, project, trusted);
    return { blockchain, root: root.address, trusted };
}

/** `reader` is new, and so knows nothing but the root's address. */
async function readBack(reader: ValidationReader, narrator: Narrator, key: bigint, trusted: bigint[]): Promise<void> {
    const project = required(await reader.project(key), 'project');
    const title = formatClaim(project.profile?.title, project.address, DEMO_NETWORK);
    for (const deployment of project.deployments) {
        const { address, profile } = required(await reader.deployment(deployment), 'deployment');
        const summary = required(await reader.summary(deployment, { trusted }), 'deployment');
        narrator.step(`Read back from the chain: ${formatPlace(profile)}`);
        narrator.say(`Record ${formatAddress(address, DEMO_NETWORK)}, of ${title}`);
        narrator.say(required(await reader.summary(deployment), 'deployment').verdict.line);
        narrator.say(`For a reader who trusts Alice: ${summary.verdict.line}`);
        for (const result of summary.results.items) {
            const record = reader.registry.record('validator', result.validator).address;
            const paid = summary.bounties.filter((bounty) => bounty.paid.includes(result.validator));
            narrator.say(`  ${resultLine(result, record, DEMO_NETWORK)}`);
            paid.forEach(({ index, reward }) => narrator.say(`    paid ${formatTon(reward)} by bounty ${index}`));
        }
        narrator.say('Its history, with each hash checked:');
        const { items } = required(await reader.history('deployment', deployment), 'deployment');
        items.flatMap((item) => historyLines(item, DEMO_NETWORK)).forEach((line) => narrator.say(`  ${line}`));
    }
}
