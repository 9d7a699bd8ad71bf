import { type Command, Option } from 'commander';
import { addCommand, addCommandGroup, lazyAction } from '../../terminal/command';
import { repeated, withNetworkOptions } from '../../terminal/options';
import { withRegistryOption, withSignerOptions, withSignerUrls } from './options';
import { payloadAction, type System } from './system';

const networkOption = (description = 'mainnet, testnet or local') =>
    new Option('--network <name>', description).env('VERIFIER_NETWORK');
const registryOption = () => new Option('--registry <address>', "the registry's address").env('VERIFIER_REGISTRY');
const endpointOption = (description: string) => new Option('--endpoint <url>', description).env('VERIFIER_ENDPOINT');
const FORCE = 'overwrite the file even if it is not this request; a key file is never overwritten';

export function addKeyCommands(program: Command): void {
    addCommand(program, 'keygen <file>', "make a backend's key, offline", 'keygen backend.key --network testnet')
        .addOption(networkOption('the one network that the key signs for').makeOptionMandatory())
        .option('--encrypt', 'ask for a passphrase; VERIFIER_PASSPHRASE gives one without asking')
        .option('--import [file]', 'take the key from another format: hex, base64, PEM or OpenSSH; - is standard input')
        .action(lazyAction(async () => (await import('./keygen')).keygen));

    addCommand(
        program,
        'address',
        "show a key file's public key or a wallet's address and balance",
        'address backend.key',
    )
        .argument('[key]', "a key file, or a wallet's public key or address; WALLET_MNEMONIC's wallet if left out")
        .addOption(networkOption())
        .addOption(endpointOption('the node to ask for the balance'))
        .option('--offline', 'do not ask a node for the balance')
        .action(lazyAction(async () => (await import('./address')).address));
}

export function addGroupCommands(program: Command): void {
    const group = addCommandGroup(
        program,
        'group',
        'make a group, whose members sign together for the price of one key',
        'group step ceremony',
    );

    addCommand(
        group,
        'init <folder>',
        "fix a new group's members and threshold",
        'group init ceremony --roster verifier.json',
    )
        .addOption(networkOption('the one network that the group signs for').makeOptionMandatory())
        .option('--member <key>', "a member's public key; repeat it for each", repeated)
        .addOption(
            new Option('--roster <file>', 'take the keys and the threshold from a verifier file').conflicts('member'),
        )
        .option('--threshold <number>', 'how many members it takes to sign')
        .action(lazyAction(async () => (await import('./group')).init));

    const stepExample = 'group step ceremony --key backend.key --share backend.share';
    addCommand(group, 'step <folder>', "do this member's next part, and say what comes next", stepExample)
        .requiredOption('--key <file>', "the member's key file")
        .requiredOption('--share <file>', 'where its share is to be written')
        .action(lazyAction(async () => (await import('./group')).step));
}

export function addRequestCommands(program: Command, systems: System[]): void {
    const example =
        'request request.json --network testnet --registry kQ… --verifier acme --sender 0Q… --target kQ… --comment hello';
    addCommand(program, 'request <file>', 'write a request for backends to sign, offline', example)
        .addOption(networkOption().makeOptionMandatory())
        .addOption(registryOption().makeOptionMandatory())
        .option('--verifier <name>', "the verifier's name or id")
        .option('--sender <address>', 'the wallet that will send it')
        .option('--target <address>', 'the contract that gets the payload')
        .option('--payload <cell>', 'a BoC in hex or base64, or a file with one')
        .addOption(new Option('--comment <text>', 'in place of --payload: a text comment').conflicts('payload'))
        .option('--valid-for <time>', 'such as 90s or 2h; 10m if left out')
        .addOption(
            new Option(
                '--forward-message <cell>',
                "in place of the six above: a TEP-91 backend's ready-made message, as a BoC or a file",
            ).conflicts(['verifier', 'sender', 'target', 'payload', 'comment', 'validFor']),
        )
        .option('--force', FORCE)
        .action(payloadAction(systems, async () => (await import('./request')).request));

    addCommand(
        program,
        'inspect <file>',
        'show what a request asks to have signed, offline',
        'inspect request.json',
    ).action(payloadAction(systems, async () => (await import('./inspect')).inspect));

    addCommand(program, 'sign <file>', 'add a signature to a request, offline', 'sign request.json --key backend.key')
        .requiredOption('--key <file>', 'a key file from keygen')
        .action(payloadAction(systems, async () => (await import('./sign')).sign));

    addCommand(
        program,
        'merge <out> <file...>',
        'join signed copies of a request, offline',
        'merge all.json a.json b.json',
    )
        .option('--force', FORCE)
        .action(payloadAction(systems, async () => (await import('./merge')).merge));

    const collectExample = 'collect request.json --url https://a.example --url https://b.example';
    const collect = addCommand(program, 'collect <file>', "ask a verifier's co-signers to sign", collectExample);
    withSignerOptions(withRegistryOption(withNetworkOptions(collect)))
        .option('--timeout <time>', 'how long to wait for the co-signers', '30s')
        .action(lazyAction(async () => (await import('./collect')).collect));

    const medianExample =
        'median request.json --feed feed.mjs --topic TON/USD --verifier acme --sender 0Q… --url https://a.example';
    const median = addCommand(
        program,
        'median <file>',
        "have the median of the backends' readings signed",
        medianExample,
    );
    withSignerUrls(withRegistryOption(withNetworkOptions(median)))
        .requiredOption('--feed <module>', "the backends' feed, of which only `message` is called")
        .requiredOption('--topic <name>', 'what to read')
        .requiredOption('--verifier <name>', "the verifier's name or id")
        .requiredOption('--sender <address>', 'the wallet that will send it')
        .option('--force', FORCE)
        .action(lazyAction(async () => (await import('./median')).median));
}

export function addCosignerCommand(program: Command, systems: System[]): void {
    const policies = systems.flatMap(({ policy }) => policy ?? []);
    const example = 'cosigner --key backend.key --registry kQ… --verifier acme --policy policy.mjs --port 8091';
    const cosigner = addCommand(program, 'cosigner', "run a backend's signing service", example)
        .option('--key <file>', 'a key file from keygen, which also gives the network')
        .addOption(
            new Option(
                '--signer <module>',
                'in place of --key: your JavaScript module that signs, or a pkcs11: URI',
            ).conflicts(['key', 'share']),
        )
        .option(
            '--share <file>',
            'also sign as a member of a group, with this file from `group step`; repeat it for each',
            repeated,
        )
        .requiredOption('--verifier <name>', "the verifier's name or id")
        .option('--policy <module>', 'your JavaScript module that decides each request')
        .option(
            '--feed <module>',
            'in place of --policy: your module that reads values, and makes a message of their median',
        )
        .option('--origin <url>', 'a site whose pages may call it; repeat it for each', repeated)
        .requiredOption('--port <number>', '0 takes any free port')
        .option('--host <address>', 'where to listen', '127.0.0.1')
        .addOption(registryOption().makeOptionMandatory())
        .addOption(networkOption('refuse a key for any other network'))
        .addOption(endpointOption('a node to ask whether the verifier lists the key'))
        .option('--log <file>', 'in place of standard error: each line is on this disk before its signature leaves')
        .option('--tokens <file>', "a JSON object with each caller's token under its name")
        .option('--tls-cert <file>', 'serve HTTPS with this certificate, in PEM')
        .option('--tls-key <file>', "the certificate's key")
        .option(
            '--trust-proxy <address>',
            'believe the X-Forwarded-For of this address or range; repeat it for each',
            repeated,
        )
        .option('--rate <number>', 'requests a second for each client, 20 if left out')
        .option('--max-body <bytes>', "a request's size, 65536 if left out")
        .option('--max-connections <number>', '1024 if left out')
        .option('--max-nonces <number>', "a group's unused commitments to keep, 10000 if left out")
        .option('--request-timeout <time>', 'for a client to send its request, 10s if left out')
        .option('--policy-timeout <time>', 'for the policy, and again for the signer, 10s if left out')
        .option('--log-timeout <time>', 'for a line to be written, 3s if left out')
        .option('--check-every <time>', 'between checks of the signer, the log and the chain, 30s if left out')
        .action(lazyAction(async () => (await import('./cosigner')).cosigner.bind(null, policies)));
    policies.forEach((policy) => policy.addOptions(cosigner));
}
