import type { Command } from 'commander';
import { addCommand, lazyAction } from '../../terminal/command';
import { repeated, withListenOptions, withNetworkOptions, withWriteOptions } from '../../terminal/options';
import { withRegistryOption } from './options';
import { payloadAction, type System } from './system';

const PLACE = '--network testnet --registry kQ…';
const LIST_GROUP = "list this group's one key, in place of the file's threshold and backends";
const INSIST = 'refuse any group but the one with this fingerprint, which its members compared';

export function addRegistryCommands(program: Command, systems: System[] = []): void {
    const writes = () => import('./writes');
    const reads = () => import('./reads');
    const writing = (usage: string, description: string, example: string) =>
        withRegistryOption(withWriteOptions(addCommand(program, usage, description, example)));
    const reading = (usage: string, description: string, example: string) =>
        withRegistryOption(withNetworkOptions(addCommand(program, usage, description, example)));

    withWriteOptions(addCommand(program, 'deploy', 'deploy a registry', 'deploy --network testnet --stake 2'))
        .option('--stake <ton>', 'what each verifier must lock, which can never change; 1000 if left out')
        .option('--reserve <ton>', 'for rent, and never paid back; 1 if left out')
        .option('--salt <number>', 'gives another address for the same stake', '0')
        .action(lazyAction(async () => (await writes()).deploy));

    writing('register <file>', 'stake and register the verifier of a JSON file', `register verifier.json ${PLACE}`)
        .option('--group <file>', LIST_GROUP)
        .option('--fingerprint <hex>', INSIST)
        .option('--allow-unknown-code', "stake even if the registry is not this release's")
        .option('--stake <ton>', 'the stake to expect; needed for a registry that has no getter for it')
        .action(lazyAction(async () => (await writes()).register));

    writing('update <file>', "replace a verifier's keys, threshold and URL", `update verifier.json ${PLACE}`)
        .option('--group <file>', LIST_GROUP)
        .option('--fingerprint <hex>', INSIST)
        .action(lazyAction(async () => (await writes()).update));

    writing('remove <name>', 'remove a verifier and take its stake back', `remove acme ${PLACE}`).action(
        lazyAction(async () => (await writes()).remove),
    );

    writing('top-up <ton>', "give to the registry's rent reserve", `top-up 0.5 ${PLACE}`).action(
        lazyAction(async () => (await writes()).topUp),
    );

    writing('send <file>', 'have the registry forward a signed request', 'send request.json --value 0.05')
        .option('--value <ton>', "for the target, on top of the registry's fees; the price of 50,000 gas if left out")
        .action(payloadAction(systems, async () => (await writes()).send));

    reading('list', "list a registry's verifiers", `list ${PLACE}`).action(
        lazyAction(async () => (await reads()).list),
    );

    reading('show <name>', "show a verifier's admin, threshold and keys", `show acme ${PLACE}`)
        .option('--group <file>', 'check this group file against the chain, and show its members')
        .action(lazyAction(async () => (await reads()).show));

    reading(
        'history <name>',
        "list a verifier's forwards, updates and exit",
        `history acme --log cosigner.log ${PLACE}`,
    )
        .option(
            '--log <file>',
            "a co-signer's log, to name forwards with its keys that it lacks; repeat it for each",
            repeated,
        )
        .option('--since <time>', 'a date or a time, such as 2026-03-05; from the start if left out')
        .action(lazyAction(async () => (await import('./history')).history));

    reading('status', "check a registry's code, stakes and rent", `status ${PLACE}`).action(
        lazyAction(async () => (await reads()).status),
    );

    withListenOptions(reading('serve', "serve pages and a JSON API of a registry's verifiers", `serve ${PLACE}`))
        .option('--refresh <time>', 'the least time between two reads of the chain', '30s')
        .action(lazyAction(async () => (await import('./serve')).serve));
}
