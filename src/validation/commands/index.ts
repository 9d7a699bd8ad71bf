import type { Command } from 'commander';
import { withRegistryOption } from '../../registry/commands/options';
import type { System } from '../../registry/commands/system';
import { addCommand, addCommandGroup, lazyAction } from '../../terminal/command';
import { repeated, withListenOptions, withNetworkOptions, withWriteOptions } from '../../terminal/options';
import { withPageOptions, withRootOption, withTrustOption, withValidatorWriteOptions } from './options';

export const validationSystem: System = {
    name: 'validation',
    addCommands: addValidationCommands,
    loadPayloads: async () => (await import('./payloads')).validationPayloads,
    loadDemo: async () => (await import('./demo')).demo,
};

function addValidationCommands(program: Command): void {
    const group = addCommandGroup(
        program,
        'validation',
        'publish, validate and look up proof verifiers in a validation registry',
        'validation find 0x5FbD…',
    );
    addReads(group);
    addProjectWrites(group);
    addValidatorWrites(group);
    addCheck(group);
    addFundingWrites(group);
}

/** A command of the group. `example` is what follows its name. */
function addValidationCommand(group: Command, usage: string, description: string, example: string): Command {
    return addCommand(group, usage, description, `validation ${usage.split(' ')[0]} ${example}`);
}

function addReads(group: Command): void {
    const reads = () => import('./reads');
    const reading = (usage: string, description: string, example: string) =>
        withRootOption(withNetworkOptions(addValidationCommand(group, usage, description, example)));

    withPageOptions(reading('projects', 'list the projects', '--network testnet --root kQ…')).action(
        lazyAction(async () => (await reads()).projects),
    );

    withTrustOption(reading('project <project>', 'show a project and the verdict of each deployment', 'kQ…')).action(
        lazyAction(async () => (await reads()).project),
    );

    withTrustOption(reading('find [address]', 'find every listing of a proof verifier', '0x5FbD… --chain eip155:1'))
        .option('--chain <id>', 'only on this chain, named by CAIP-2')
        .option('--code-hash <hash>', 'in place of an address')
        .action(lazyAction(async () => (await reads()).find));

    withPageOptions(
        withTrustOption(reading('deployment <deployment>', 'show a verdict and what it rests on', 'kQ… --trust kQ…')),
    ).action(lazyAction(async () => (await reads()).deployment));

    withTrustOption(reading('validator <validator>', "show a validator's profile and record", 'acme@kQ…')).action(
        lazyAction(async () => (await reads()).validator),
    );

    withPageOptions(withTrustOption(reading('validators', 'list the validators', '--trust kQ…'))).action(
        lazyAction(async () => (await import('./lists')).validators),
    );

    reading(
        'bounties [wallet]',
        "list the bounties that a wallet funded or could claim; WALLET_MNEMONIC's if left out",
        '0Q…',
    ).action(lazyAction(async () => (await import('./lists')).bounties));

    withPageOptions(reading('history <record>', "show any record's log, with its hashes checked", 'root')).action(
        lazyAction(async () => (await reads()).history),
    );

    withListenOptions(
        withTrustOption(reading('serve', 'serve pages, a JSON API and badges', '--port 8090 --trust kQ…')),
    )
        .option('--refresh <time>', 'the pause between two reads of the chain', '30s')
        .addOption(
            group
                .createOption(
                    '--indexer <url>',
                    "a toncenter v3 URL, to read in batches; toncenter's own goes with its node",
                )
                .env('VERIFIER_INDEXER'),
        )
        .option('--no-indexer', 'read every account from the node')
        .option('--cache <folder>', 'where entries are kept between runs; in ~/.cache if left out')
        .option('--no-cache', 'keep no entry on disk')
        .option('--check-websites', "ask each project's website whether it is the project's")
        .option('--allow-private', 'with --check-websites, also ask loopback and private addresses, and plain HTTP')
        .action(lazyAction(async () => (await import('./serve')).serve));
}

function addProjectWrites(group: Command): void {
    const writes = () => import('./projects');

    paying(group, 'publish <file>', 'write what has changed in the project of a JSON file', 'project.json --dry-run')
        .option('--project <project>', "the project to update; found by the file's id if left out")
        .action(lazyAction(async () => (await writes()).publish));

    paying(group, 'offer <project> <wallet>', 'offer a project; to its owner, withdraw the offer', 'kQ… 0Q…').action(
        lazyAction(async () => (await writes()).offer),
    );

    paying(group, 'accept <project>', 'take over a project that was offered to this wallet', 'kQ…').action(
        lazyAction(async () => (await writes()).accept),
    );
}

function addValidatorWrites(group: Command): void {
    const writes = () => import('./validators');
    const signedOrPaid = (usage: string, description: string, example: string) =>
        withValidatorWriteOptions(addValidationCommand(group, usage, description, example));
    const withProfile = (command: Command) =>
        command
            .option('--about <text>', 'a short description')
            .option('--link <url>', 'an outside profile; repeat it for up to 4', repeated);

    withProfile(signedOrPaid('register <name>', 'become a validator', 'Alice --link https://alice.example')).action(
        lazyAction(async () => (await writes()).register),
    );

    withProfile(signedOrPaid('update', "change the given parts of the validator's profile", '--about "Groth16 only"'))
        .option('--name <name>', 'a new name')
        .action(lazyAction(async () => (await writes()).update));

    signedOrPaid('endorse <validator>', 'pass trust on to another validator', 'kQ…').action(
        lazyAction(async () => (await writes()).endorse),
    );

    signedOrPaid('unendorse <validator>', 'withdraw an endorsement', 'kQ…').action(
        lazyAction(async () => (await writes()).unendorse),
    );

    signedOrPaid('log <deployment> <result>', 'log a success or a failure, and claim bounties', 'kQ… success')
        .option('--comment <text>', 'what was found; needed for a failure')
        .option('--against <what>', "of a failure: the code, or only the listing's own claims; code if left out")
        .action(lazyAction(async () => (await writes()).log));

    withWriteOptions(
        addValidationCommand(group, 'send <file>', "send a staked verifier's signed write", 'request.json'),
    ).action(lazyAction(async () => (await writes()).send));
}

function addCheck(group: Command): void {
    const check = addValidationCommand(group, 'check [deployment]', "run a deployment's recipe", 'kQ… --submit')
        .addOption(group.createOption('--rpc <url>', 'your JSON-RPC endpoint for an EVM chain').env('EVM_RPC_URL'))
        .option('--file <file>', 'in place of a deployment: rehearse the recipes of a project file')
        .option('--chain <id>', 'with --file: only the deployments on this chain')
        .addOption(
            group
                .createOption('--cache <folder>', 'where downloads are kept; in ~/.cache if left out')
                .env('VERIFIER_CACHE'),
        )
        .option('--no-cache', 'keep no download')
        .option('--allow-private', 'also download from loopback and private addresses')
        .option('--max-download <MiB>', 'for all the artifacts; 16384 if left out')
        .option('--max-memory <MiB>', "for the tools; three quarters of the machine's if left out")
        .option('--max-time <time>', 'for the downloads, and again for the tools; 2h and 4h if left out')
        .option(
            '--artifact <name=source>',
            "a local file or a mirror's URL for an artifact; repeat it for each",
            repeated,
        )
        .option('--submit', 'log the success or the failure')
        .option('--replace', 'with --submit: even in place of a finding that you logged yourself');
    withValidatorWriteOptions(check).action(lazyAction(async () => (await import('./check')).check));

    const example = 'project.json 0x5FbD… vk.json --url https://files.example/v1';
    const draft = addValidationCommand(
        group,
        'draft <file> <address> <artifact...>',
        'rehearse a deployment, and add it to a project file',
        example,
    )
        .requiredOption('--url <url>', 'the folder in which the files will be published, under their paths')
        .addOption(group.createOption('--rpc <url>', 'your JSON-RPC endpoint for an EVM chain').env('EVM_RPC_URL'))
        .option('--name <name>', "the proof verifier's; needed unless the file has just one")
        .option('--recipe <json>', 'fields of the recipe to set, in place of those that it picks')
        .option('--commit <text>', 'the commit that the files come from')
        .option('--deployed-at <time>', 'a date or a time; now if left out');
    withNetworkOptions(draft).action(lazyAction(async () => (await import('./draft')).draft));
}

function addFundingWrites(group: Command): void {
    const writes = () => import('./funding');

    paying(group, 'fund <deployment>', 'escrow a bounty', 'kQ… --reward 5 --deadline 30d --eligible kQ…')
        .requiredOption('--reward <ton>', 'for each validator that is paid')
        .requiredOption('--deadline <time>', 'a length of time such as 30d, or a date')
        .requiredOption('--eligible <validator>', 'whom it pays; repeat it for up to 32', repeated)
        .option('--places <number>', 'how many it pays; all who are eligible if left out')
        .action(lazyAction(async () => (await writes()).fund));

    paying(
        group,
        'close <deployment> <bounty>',
        "return a bounty's rest to its funder, once it has ended",
        'kQ… 1',
    ).action(lazyAction(async () => (await writes()).close));

    paying(group, 'top-up <ton> [record]', 'give to the rent of a record, or of the root', '0.05 kQ…')
        .option('--entry <number>', "to this entry of the record's log instead")
        .option('--bounty <number>', 'to this bounty of the deployment instead')
        .action(lazyAction(async () => (await writes()).topUp));

    const deploy = addValidationCommand(group, 'deploy', 'deploy a validation registry', '--registry kQ…');
    withRegistryOption(withWriteOptions(deploy))
        .option('--reserve <ton>', 'for rent, and never paid back; 0.1 if left out')
        .option('--salt <number>', 'gives another root for the same verifier registry', '0')
        .action(lazyAction(async () => (await writes()).deploy));
}

function paying(group: Command, usage: string, description: string, example: string): Command {
    return withRootOption(withWriteOptions(addValidationCommand(group, usage, description, example)));
}
