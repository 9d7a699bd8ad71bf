import { Address } from '@ton/core';
import type { Verifier } from '../../../wrappers/registry/records';
import { VerifierRegistry } from '../../../wrappers/VerifierRegistry';
import { formatTon } from '../../chain/outcome';
import { formatAddress, formatWalletAddress } from '../../input/address';
import { formatKey, toHex } from '../../input/bytes';
import type { Network } from '../../input/network';
import { printable } from '../../input/printable';
import { fieldLines, type Output } from '../../terminal/output';
import { requireVerifier } from '../operations/membership';
import { doubtAbout, type Funds, readStatus } from '../operations/status';
import type { RegistryOptions } from './options';
import { connectToRegistry } from './registry-address';

export async function list(output: Output, options: RegistryOptions): Promise<void> {
    const { client, network, registry } = connectToRegistry(options);
    const found = await VerifierRegistry.createFromAddress(registry).getVerifiers(client.provider(registry));
    const verifiers = found.verifiers.map((each) => viewOf(each, network)).sort((a, b) => a.name.localeCompare(b.name));
    const malformed = found.malformed.map(({ id, reason }) => ({ id: formatKey(id), reason }));
    const width = Math.max(0, ...verifiers.map(({ name }) => printable(name).length));
    // A name that is shown escaped cannot be typed, so its id goes with it.
    const idIfEscaped = (name: string, id: string) => (printable(name) === name ? '' : `id ${id}`);
    const lines = [
        ...verifiers.map(({ name, id, threshold, backends, admin, url }) =>
            [
                printable(name).padEnd(width),
                `${threshold} of ${backends.length}`.padEnd(10),
                asWallet(admin, network),
                url,
                idIfEscaped(name, id),
            ]
                .join('  ')
                .trimEnd(),
        ),
        ...malformed.map(({ id, reason }) => `${id} cannot be read: ${reason}`),
    ];
    output.result({ verifiers, malformed }, lines.length > 0 ? lines : ['No verifier is registered.']);
}

export async function show(output: Output, name: string, options: RegistryOptions): Promise<void> {
    const { client, network, registry } = connectToRegistry(options);
    const view = viewOf(await requireVerifier(client, registry, name), network);
    const Threshold = `${view.threshold} of ${view.backends.length}`;
    output.result(view, [
        ...fieldLines({ Name: view.name, Id: view.id, Admin: asWallet(view.admin, network), URL: view.url, Threshold }),
        ...view.backends.map(({ publicKey, ip }) => `  ${publicKey}  ${ip}`),
    ]);
}

export async function status(output: Output, options: RegistryOptions): Promise<void> {
    const { client, network, registry } = connectToRegistry(options);
    const found = await readStatus(client, registry);
    const address = formatAddress(registry, network);
    const doubt = doubtAbout(found);
    const matches = (isMatch: boolean) => `${isMatch ? 'matches' : 'does NOT match'} this release`;
    const lines = fieldLines({
        Registry: address,
        Code: `${matches(found.releasedCode)} (hash ${found.codeHash})`,
        Address: matches(found.releasedAddress),
        Verifiers: found.verifiers,
        Balance: formatTon(found.balance),
        ...(found.funds
            ? fundsFields(found.funds)
            : { Stake: 'unknown: like the original TEP-91 contract, this one has no getter for it' }),
    });
    output.result({ registry: address, known: doubt === null, ...found }, lines);
    if (doubt) {
        output.note(`Warning: ${doubt}.`);
    }
    if (found.funds?.rentDue === null) {
        output.note("Warning: the node did not give the registry's last transaction, so the rent since is left out.");
    }
}

function fundsFields({ stake, staked, reserve, shortfall, rentPerYear, yearsLeft }: Funds): Record<string, string> {
    const rent = `${formatTon(rentPerYear)} a year, with ${yearsLeft} years left at today's size and prices`;
    return {
        Stake: `${formatTon(stake)} each, ${formatTon(staked)} in all`,
        ...(shortfall > 0n ? { Shortfall: formatTon(shortfall) } : { Reserve: formatTon(reserve) }),
        Rent: yearsLeft === null ? 'free' : rent,
    };
}

/** JSON gives every address in its bounceable form, and text gives a wallet's in the form that wallet apps show. */
function asWallet(address: string, network: Network): string {
    return formatWalletAddress(Address.parse(address), network);
}

function viewOf({ id, admin, name, url, threshold, backends }: Verifier, network: Network) {
    const keys = backends.map(({ publicKey, ip }) => ({ publicKey: toHex(publicKey), ip }));
    return { name, id: formatKey(id), admin: formatAddress(admin, network), url, threshold, backends: keys };
}
