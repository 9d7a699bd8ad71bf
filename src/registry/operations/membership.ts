import { type Address, comment } from '@ton/core';
import {
    InvalidInputError,
    MalformedCellError,
    RefusalError,
    VerifierRegistryError,
} from '../../../wrappers/common/errors';
import type { ChainClient } from '../../../wrappers/common/prices';
import { ExitCode, ReplyText } from '../../../wrappers/registry/constants';
import { buildIncomingMessage } from '../../../wrappers/registry/incoming';
import type { Verifier } from '../../../wrappers/registry/records';
import { requireAdmin } from '../../../wrappers/registry/refusals';
import type { VerifierSettings } from '../../../wrappers/registry/settings';
import { VerifierRegistry } from '../../../wrappers/VerifierRegistry';
import { allowance } from '../../chain/write/allowance';
import { keptByFirst } from '../../chain/outcome/cost';
import { formatTon } from '../../chain/outcome/outcome';
import type { Write, WriteContext } from '../../chain/write/write';
import { checkVisible } from '../../input/texts';
import { parseVerifierId } from '../verifier-name';
import { describeChanges } from './changes';
import { judgeAtRegistry } from './funding';
import { doubtAbout, readStatus } from './status';

export interface SaveOptions {
    /** Refuse to do the other. Left out, a new name is registered and a known one updated. */
    only?: 'register' | 'update';
    /** Stake even in a registry that is not this release's. */
    allowUnknownCode?: boolean;
    /** For a registry that does not tell its stake. */
    stake?: bigint;
}

/** About twice what the registry uses. What is left comes back. */
const GAS = { perMessage: 25_000, perKey: 2500 };

export function saveVerifier(registry: Address, settings: VerifierSettings, options: SaveOptions = {}): Write {
    const { name, backends } = settings;
    const body = buildIncomingMessage({ kind: 'updateVerifier', settings });
    return {
        id: `save ${registry.toRawString()} ${body.hash().toString('hex')}`,
        async prepare(context) {
            const { client, payer, note } = context;
            const current = await readVerifier(client, registry, name);
            if (current && options.only === 'register') {
                throw new VerifierRegistryError(
                    `"${name}" is already registered. Its admin can change it with \`update\``,
                );
            }
            if (!current && options.only === 'update') {
                throw new RefusalError(
                    ExitCode.unknownVerifier,
                    `"${name}" is not registered. Add it with \`register\``,
                );
            }
            // What is on the chain already passes, so that its admin can still update.
            for (const field of ['name', 'url'] as const) {
                if (settings[field] !== current?.[field]) {
                    checkVisible(field, settings[field]);
                }
            }
            if (current) {
                requireAdmin(current.admin, payer.address);
                const changes = describeChanges(current, settings);
                if (changes.length === 0) {
                    return { unchanged: `"${name}" already has these settings.` };
                }
                [`Changes to "${name}":`, ...changes.map((change) => `  ${change}`)].forEach((line) => note(line));
            }
            const stake = current ? 0n : await stakeToSend(context, registry, options);
            return { to: registry, value: stake + (await fees(context, registry, backends.length)), body };
        },
        judge(trace) {
            const isNew = trace.children.some((reply) => reply.body.equals(comment(ReplyText.registered)));
            const done = isNew ? 'is registered, and its stake is locked' : 'is updated';
            const quorum = `${settings.threshold} of ${backends.length} keys must sign`;
            return judgeAtRegistry(trace, `"${name}" ${done}: ${quorum}.`);
        },
        keptAs: keptByFirst('stake'),
        async stillHolds({ client }) {
            const current = await readVerifier(client, registry, name);
            return current !== null && describeChanges(current, settings).length === 0;
        },
    };
}

export function removeVerifier(registry: Address, name: string): Write {
    const id = parseVerifierId('name', name);
    return {
        id: `remove ${registry.toRawString()} ${id.toString(16)}`,
        async prepare(context) {
            const { client, payer } = context;
            // A record that cannot be read is left to the emulator, so that its admin can still leave.
            const current = await requireVerifier(client, registry, name).catch(unlessMalformed);
            if (current) {
                requireAdmin(current.admin, payer.address);
            }
            const body = buildIncomingMessage({ kind: 'removeVerifier', verifierId: id });
            return { to: registry, value: await fees(context, registry, 0), body };
        },
        judge(trace) {
            const payout = trace.children.reduce((sum, { value }) => sum + value, 0n);
            return judgeAtRegistry(trace, `"${name}" is removed, and ${formatTon(payout)} goes back to its admin.`);
        },
        keptAs: keptByFirst('stake'),
        stillHolds: async ({ client }) => (await readVerifier(client, registry, id)) === null,
    };
}

export function readVerifier(
    client: ChainClient,
    registry: Address,
    nameOrId: string | bigint,
): Promise<Verifier | null> {
    return VerifierRegistry.createFromAddress(registry).getVerifier(client.provider(registry), nameOrId);
}

export async function requireVerifier(client: ChainClient, registry: Address, name: string): Promise<Verifier> {
    const verifier = await readVerifier(client, registry, parseVerifierId('name', name));
    if (!verifier) {
        throw new RefusalError(ExitCode.unknownVerifier, `"${name}" is not registered; \`list\` shows who is`);
    }
    return verifier;
}

async function stakeToSend({ client, note }: WriteContext, registry: Address, options: SaveOptions): Promise<bigint> {
    const { funds, ...provenance } = await readStatus(client, registry);
    const doubt = doubtAbout(provenance);
    if (doubt && !options.allowUnknownCode) {
        throw new VerifierRegistryError(
            `${doubt}. To risk the stake all the same, give --allow-unknown-code (to a script, without the dashes)`,
        );
    }
    if (doubt) {
        note(`Warning: ${doubt}.`);
    }
    if (funds && funds.shortfall > 0n) {
        const shortfall = `the registry is ${formatTon(funds.shortfall)} short of its stakes and rent`;
        note(`Warning: ${shortfall}. Until somebody runs \`top-up\`, every exit shares that loss, yours too.`);
    }
    const stake = funds?.stake ?? options.stake;
    if (stake === undefined) {
        throw new InvalidInputError('--stake', 'is needed, because this registry has no getter for its stake');
    }
    if (stake !== (options.stake ?? stake)) {
        throw new InvalidInputError('--stake', `differs from the registry's, which is ${formatTon(stake)}`);
    }
    return stake;
}

/** The reply is priced twice over, as the gas is. */
function fees(context: WriteContext, registry: Address, keys: number): Promise<bigint> {
    const reply = comment(ReplyText.registered);
    return allowance(context, { at: registry, gas: GAS.perMessage + GAS.perKey * keys, sends: [reply, reply] });
}

function unlessMalformed(error: unknown): null {
    if (error instanceof MalformedCellError) {
        return null;
    }
    throw error;
}
