import {
    type Address,
    beginCell,
    Cell,
    type Contract,
    contractAddress,
    type ContractProvider,
    type Sender,
    type StateInit,
} from '@ton/core';
import { loadStdAddress, parseCell } from './common/cells';
import { checkAddress, checkCell, checkCoins, checkObject, checkUint } from './common/checks';
import { runGetter, runOptionalGetter, sendBounceable } from './common/provider';
import { unixTime } from './common/time';
import { verifierRegistryCode } from './compiled/VerifierRegistry';
import type { MessageDescription } from './registry/description';
import { buildIncomingMessage } from './registry/incoming';
import { parseVerifierList, type Verifier, type VerifierList } from './registry/records';
import { requireAdmin, requireForwardable, requireRoomAndStake, unknownVerifier } from './registry/refusals';
import { loadSettings, verifierId, type VerifierSettings } from './registry/settings';
import type { BackendSignature } from './registry/signatures';

export interface VerifierRegistryConfig {
    /** What each verifier locks, in nanotons. It can never change. */
    stake: bigint;
    /** Up to 64 bits that give another address for the same stake. 0 if left out. */
    salt?: bigint | number;
}

export interface RegistryInfo {
    stake: bigint;
    salt: bigint;
    /** The balance above the stakes, which pays rent, as of the last transaction. A shortfall is negative. */
    reserve: bigint;
    count: number;
    /** The chain's clock, as Unix time. */
    now: number;
    limits: { verifiers: number; keys: number; nameBytes: number; urlBytes: number; validitySeconds: number };
}

export interface SendOptions {
    /** Nanotons to attach. */
    value: bigint;
    queryId?: bigint;
}

/**
 * The verifier registry: ours, or the TEP-91 contract that is live on mainnet.
 * Each op reads the contract first, and throws a `RefusalError` rather than send what it would refuse.
 *
 * @example
 * const registry = client.open(VerifierRegistry.createFromAddress(address));
 * const { verifiers } = await registry.getVerifiers();
 */
export class VerifierRegistry implements Contract {
    private constructor(
        readonly address: Address,
        readonly init?: StateInit,
    ) {}

    /** A registry that is already deployed. It is not checked until it is read. */
    static createFromAddress(address: Address): VerifierRegistry {
        return new VerifierRegistry(checkAddress('address', address));
    }

    /**
     * A registry in the basechain, the only place where a full one fits.
     *
     * @example await client.open(VerifierRegistry.createFromConfig({ stake: toNano(1000) })).sendDeploy(via, toNano(1));
     */
    static createFromConfig(config: VerifierRegistryConfig, code: Cell = verifierRegistryCode()): VerifierRegistry {
        checkObject('config', config);
        // storage#_ shard0:Shard shard1:Shard shard2:Shard shard3:Shard count:uint8 stake:Grams salt:uint64
        const data = beginCell()
            .storeUint(0, 4)
            .storeUint(0, 8)
            .storeCoins(checkCoins('stake', config.stake))
            .storeUint(checkUint('salt', config.salt ?? 0, 64), 64)
            .endCell();
        const init = { code: checkCell('code', code), data };
        return new VerifierRegistry(contractAddress(0, init), init);
    }

    /** Deploys the contract. What gas leaves of `value` is its rent reserve. */
    async sendDeploy(provider: ContractProvider, via: Sender, value: bigint): Promise<void> {
        await sendBounceable(provider, via, value, Cell.EMPTY);
    }

    /** Gives `value` to the rent reserve. Nobody can take it out again. */
    async sendTopUp(provider: ContractProvider, via: Sender, value: bigint): Promise<void> {
        await sendBounceable(provider, via, value, buildIncomingMessage({ kind: 'topUp' }));
    }

    /**
     * Registers a new name, with the sender as its admin, or replaces the settings of a known one.
     * A new name needs the stake and fees, a known one only fees. The rest of the value comes back.
     *
     * @example await registry.sendUpdateVerifier(via, { value: toNano(1001), settings: { name, url, threshold, backends } });
     */
    async sendUpdateVerifier(
        provider: ContractProvider,
        via: Sender,
        { value, queryId, settings }: SendOptions & { settings: VerifierSettings },
    ): Promise<void> {
        const body = buildIncomingMessage({ kind: 'updateVerifier', queryId, settings });
        const record = await this.readRecord(provider, verifierId(settings.name));
        if (record) {
            requireAdmin(record.admin, via.address);
        } else {
            const info = await this.getInfo(provider);
            if (info) {
                requireRoomAndStake(info, checkCoins('value', value));
            }
        }
        await sendBounceable(provider, via, value, body);
    }

    /** Removes a verifier, given by name or id. Its admin gets the stake and what fees leave of the value. */
    async sendRemoveVerifier(
        provider: ContractProvider,
        via: Sender,
        { value, queryId, verifier }: SendOptions & { verifier: string | bigint },
    ): Promise<void> {
        const id = verifierId(verifier);
        const body = buildIncomingMessage({ kind: 'removeVerifier', queryId, verifierId: id });
        const record = await this.readRecord(provider, id);
        if (!record) {
            throw unknownVerifier();
        }
        requireAdmin(record.admin, via.address);
        await sendBounceable(provider, via, value, body);
    }

    /**
     * Has the registry forward a signed message. What fees leave of the value goes to the target.
     *
     * @example await registry.sendForwardMessage(via, { value: toNano('0.05'), description, signatures });
     */
    async sendForwardMessage(
        provider: ContractProvider,
        via: Sender,
        options: SendOptions & { description: MessageDescription; signatures: BackendSignature[] },
    ): Promise<void> {
        const { value, queryId, description, signatures } = options;
        const body = buildIncomingMessage({ kind: 'forwardMessage', queryId, description, signatures });
        const verifier = await this.getVerifier(provider, description.verifierId);
        if (!verifier) {
            throw unknownVerifier();
        }
        const info = await this.getInfo(provider);
        const now = info?.now ?? unixTime();
        requireForwardable(description, signatures, { verifier, sender: via.address, now, lenient: info === null });
        await sendBounceable(provider, via, value, body);
    }

    /** A verifier by name or id, or `null` if there is none. */
    async getVerifier(provider: ContractProvider, nameOrId: string | bigint): Promise<Verifier | null> {
        const id = verifierId(nameOrId);
        const record = await this.readRecord(provider, id);
        return record && { id, admin: record.admin, ...parseCell('verifier settings', record.settings, loadSettings) };
    }

    /** How many verifiers are registered. */
    async getVerifiersNum(provider: ContractProvider): Promise<number> {
        return (await runGetter(provider, this.address, 'get_verifiers_num')).readNumber();
    }

    /** Every verifier. A record that cannot be read is reported beside the others. */
    async getVerifiers(provider: ContractProvider): Promise<VerifierList> {
        return parseVerifierList((await runGetter(provider, this.address, 'get_verifiers')).readCell());
    }

    /** The stake, the reserve and the limits, or `null` from the live TEP-91 contract, which does not tell. */
    async getInfo(provider: ContractProvider): Promise<RegistryInfo | null> {
        const stack = await runOptionalGetter(provider, this.address, 'get_registry_info');
        if (!stack) {
            return null;
        }
        return {
            stake: stack.readBigNumber(),
            reserve: stack.readBigNumber(),
            count: stack.readNumber(),
            now: stack.readNumber(),
            limits: {
                verifiers: stack.readNumber(),
                keys: stack.readNumber(),
                nameBytes: stack.readNumber(),
                urlBytes: stack.readNumber(),
                validitySeconds: stack.readNumber(),
            },
            salt: stack.readBigNumber(),
        };
    }

    /** Leaves the settings unparsed, so that the admin of a malformed record can still mend or remove it. */
    private async readRecord(
        provider: ContractProvider,
        id: bigint,
    ): Promise<{ admin: Address; settings: Cell } | null> {
        const stack = await runGetter(provider, this.address, 'get_verifier', [{ type: 'int', value: id }]);
        // For an unknown id the cells are placeholders: empty ones, or nulls.
        const admin = stack.readCellOpt();
        const settings = stack.readCellOpt();
        if (!stack.readBoolean() || !admin || !settings) {
            return null;
        }
        return { admin: parseCell('admin', admin, loadStdAddress), settings };
    }
}
