import { type Command, Option } from 'commander';
import { unusedSettings } from '../../input/no-effect';
import { withRegistryOption, withSignerOptions, withSignerUrls } from '../../registry/commands/options';
import type { System } from '../../registry/commands/system';
import { addCommand, addCommandGroup, lazyAction } from '../../terminal/command';
import { repeated, withListenOptions, withNetworkOptions, withWriteOptions } from '../../terminal/options';
import {
    type CompileOptions,
    type GradeOptions,
    type StoreOptions,
    withCompileOption,
    withGatewayOption,
    withGradeOption,
    withKuboOption,
    withPlaceOptions,
    withStoreOption,
} from './options';

export const sourcesSystem: System = {
    name: 'sources',
    addCommands: addSourcesCommands,
    loadPayloads: async () => (await import('./payloads')).sourcesPayloads,
    loadDemo: async () => (await import('./demo')).demo,
    policy: {
        option: 'sources',
        addOptions(cosigner) {
            const description =
                'in place of --policy: sign for sources that compile, in this sources registry, SOURCES_REGISTRY or that of --registry';
            cosigner.addOption(new Option('--sources [address]', description).conflicts('policy'));
            withGradeOption(withCompileOption(withKuboOption(withStoreOption(withGatewayOption(cosigner)))));
        },
        unusedOptions: ({
            gateway,
            kubo,
            compileTimeout,
            allowMatchesOnly,
        }: StoreOptions & CompileOptions & GradeOptions) =>
            unusedSettings(
                {
                    '--gateway': gateway,
                    '--kubo': kubo,
                    '--compile-timeout': compileTimeout,
                    '--allow-matches-only': allowMatchesOnly,
                },
                '--sources is not given',
            ),
        load: async (options, place) => (await import('./cosigner')).loadPolicy(options, place),
    },
};

function addSourcesCommands(program: Command): void {
    const group = addCommandGroup(
        program,
        'sources',
        "publish and look up contracts' sources in a sources registry",
        'sources show EQ…',
    );
    const command = (usage: string, description: string, example: string) =>
        addCommand(group, usage, description, `sources ${usage.split(' ')[0]} ${example}`);
    const [reads, writes] = [() => import('./reads'), () => import('./writes')];

    withRegistryOption(withWriteOptions(command('deploy', 'deploy a sources registry', '--registry kQ…')))
        .option('--reserve <ton>', 'for rent, and never paid back; 0.1 if left out')
        .option('--salt <number>', 'gives another address for the same verifier registry', '0')
        .action(lazyAction(async () => (await writes()).deploy));

    const publishExample = 'Counter --verifier acme --url https://a.example --url https://b.example';
    const publish = command(
        'publish [name...]',
        "publish a contract's sources: by its name in the project, its files, or --address",
        publishExample,
    );
    withSignerOptions(withPlaceOptions(withWriteOptions(publish)));
    withGradeOption(withKuboOption(withStoreOption(withGatewayOption(publish))))
        .requiredOption('--verifier <name>', 'whose backends to ask')
        .option('--contract <name>', 'which contract of a Tact project; the one with its name if left out')
        .option('--address <address>', 'an account with the code; the contract and the build that match are looked for')
        .option('--compiler <release>', "the compiler's npm release, in place of the project's own")
        .option('--replace', 'replace what the verifier has published for this code, unless its grade is higher')
        .action(lazyAction(async () => (await writes()).publish));

    const reading = (usage: string, description: string, example: string) =>
        withPlaceOptions(withNetworkOptions(command(usage, description, example))).option(
            '--verifier <name>',
            'ask only this verifier, which may have left; repeat it for each',
            repeated,
        );
    const show = reading(
        'show <address|hash>',
        "say who vouches for a contract's sources, and grade them",
        'EQ… --network mainnet',
    );
    withCompileOption(withStoreOption(withGatewayOption(show))).action(lazyAction(async () => (await reads()).show));
    withStoreOption(withGatewayOption(reading('get <address|hash> [folder]', 'write the sources', 'EQ… src'))).action(
        lazyAction(async () => (await reads()).get),
    );
    const check = reading('check <address|hash>', 'compile the published sources here, and compare', 'EQ…');
    withCompileOption(withStoreOption(withGatewayOption(check))).action(lazyAction(async () => (await reads()).check));

    const serveExample = '--verifier acme --url https://a.example --url https://b.example';
    const serve = command('serve', 'serve pages and a gateway; with --url, also `blueprint verify`', serveExample);
    withSignerUrls(withListenOptions(withPlaceOptions(withNetworkOptions(serve))));
    withGradeOption(withCompileOption(withKuboOption(withStoreOption(withGatewayOption(serve)))))
        .option('--verifier <name>', 'the verifier that this site speaks for')
        .option('--yes', 'pay on mainnet, from WALLET_MNEMONIC, without asking')
        .option('--open', 'let anyone publish without SOURCES_API_KEY, and pay by a ticket or on the site')
        .option('--price <ton>', 'of such a publication; 0.1 if left out')
        .option('--space <MiB>', 'for all such publications; 1024 if left out')
        .option('--daily-budget <ton>', 'the most that tickets may cost in 24 hours; mainnet takes none without it')
        .option('--ticket-wallet <address>', 'on mainnet: your wallet on testnet, where tickets are paid')
        .option('--ticket-endpoint <url>', "on mainnet: testnet's toncenter v2, with any TICKET_API_KEY")
        .option('--trust-proxy <address>', 'believe its X-Forwarded-For; an address or a range; repeatable', repeated)
        .action(lazyAction(async () => (await import('./serve')).serve));
}
