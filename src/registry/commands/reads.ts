import { VerifierRegistryError } from '../../../wrappers/common/errors';
import { formatAddress } from '../../input/address';
import { toHex } from '../../input/bytes';
import { printable } from '../../input/printable';
import { fieldLines, type Output } from '../../terminal/output';
import { requireVerifier } from '../operations/membership';
import { doubtAbout, readStatus } from '../operations/status';
import { statusFields } from '../operations/status-fields';
import { asWallet, readVerifierViews, viewOf } from '../operations/verifier-views';
import { fingerprintOf } from '../threshold/ceremony';
import { differenceFrom } from '../threshold/group';
import { readGroupFile, termsOf } from './group-file';
import type { RegistryOptions } from './options';
import { connectToRegistry } from './registry-address';

export async function list(output: Output, options: RegistryOptions): Promise<void> {
    const { client, network, registry } = connectToRegistry(options);
    const { verifiers, malformed } = await readVerifierViews(client, registry, network);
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

export async function show(output: Output, name: string, options: RegistryOptions & { group?: string }): Promise<void> {
    const { client, network, registry } = connectToRegistry(options);
    const group = options.group === undefined ? undefined : readGroupFile(options.group, network);
    const verifier = await requireVerifier(client, registry, name);
    const view = viewOf(verifier, network);
    const Threshold = `${view.threshold} of ${view.backends.length}`;
    const lines = [
        ...fieldLines({ Name: view.name, Id: view.id, Admin: asWallet(view.admin, network), URL: view.url, Threshold }),
        ...view.backends.map(({ publicKey, ip }) => `  ${publicKey}  ${ip}`),
    ];
    if (!group) {
        return output.result(view, lines);
    }
    const difference = differenceFrom(group, verifier);
    if (difference) {
        throw new VerifierRegistryError(`"${view.name}" is not the group of ${options.group}: it ${difference}`);
    }
    const terms = {
        fingerprint: toHex(fingerprintOf(group)),
        threshold: group.threshold,
        members: group.members.map(toHex),
    };
    output.result({ ...view, group: terms }, [
        ...lines,
        `That key is a group's, and it takes ${group.threshold} of ${group.members.length} members to sign. Each has confirmed this:`,
        ...termsOf(group),
    ]);
}

export async function status(output: Output, options: RegistryOptions): Promise<void> {
    const { client, network, registry } = connectToRegistry(options);
    const found = await readStatus(client, registry);
    const address = formatAddress(registry, network);
    const doubt = doubtAbout(found);
    const lines = fieldLines({ Registry: address, ...statusFields(found) });
    output.result({ registry: address, known: doubt === null, ...found }, lines);
    if (doubt) {
        output.note(`Warning: ${doubt}.`);
    }
    if (found.funds?.rentDue === null) {
        output.note("Warning: the node did not give the registry's last transaction, so the rent since is left out.");
    }
}
