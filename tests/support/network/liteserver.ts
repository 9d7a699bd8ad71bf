// One liteserver: some blocks behind, and with a short memory unless it is an archive. Held against
// ton-blockchain/ton, validator/impl/: liteserver.cpp, liteserver.hpp and liteserver-cache.hpp.
import { Address, Transaction, TupleItem } from '@ton/core';
import { GetMethodError } from '@ton/sandbox';
import { stackAfterFailure } from '../../../src/localnet/toncenter/accounts';
import { LiteServerError, parseExternal, Refusal, requireAccepted } from '../../../src/localnet/toncenter/refusals';
import { bigIntToBytes } from '../../../wrappers/common/cells';
import { liteBlockId } from './block-ids';
import { Ledger } from './ledger';

const MAX_TRANSACTIONS = 16;
const GETTER_GAS_LIMIT = 300_000n;
const NOT_ACTIVE_EXIT_CODE = -256;
/** The list of messages seen is emptied this often, all at once. */
const DUPLICATE_PERIOD_MS = 60_000;

export class LiteServer {
    private seen = { period: 0, bocs: new Set<string>() };

    constructor(
        private readonly ledger: Ledger,
        private readonly options: { clock: () => number; lag: () => number; keepSeconds: number },
    ) {}

    /** Its newest block. */
    get seqno() {
        return this.ledger.head - this.options.lag();
    }

    requireBlock(seqno: number) {
        if (seqno <= this.seqno && this.keeps(seqno)) {
            return seqno;
        }
        const name = `(-1,8000000000000000,${seqno})`;
        const { rootHash, fileHash } = liteBlockId(-1, seqno);
        const id = [name, ...[rootHash, fileHash].map((hash) => hash.toString('hex').toUpperCase())].join(':');
        const hint =
            seqno > this.seqno
                ? ` (possibly out of sync: shard_client_seqno=${this.seqno} ls_seqno=${this.seqno})`
                : '';
        throw new LiteServerError(`cannot load block ${id} : block ${name} is not in db${hint}`, 'NOTREADY');
    }

    async runGetter(seqno: number, address: Address, methodId: number, args: TupleItem[]) {
        const contract = await this.ledger.chainAt(this.requireBlock(seqno)).getContract(address);
        if (contract.accountState.type !== 'active') {
            return { exitCode: NOT_ACTIVE_EXIT_CODE, stack: undefined };
        }
        try {
            return await contract.get(methodId, args, { gasLimit: GETTER_GAS_LIMIT });
        } catch (error) {
            if (error instanceof GetMethodError) {
                return { exitCode: error.exitCode, stack: stackAfterFailure(error.exitCode, methodId) };
            }
            throw error;
        }
    }

    /** Newest first. It stops without a word where its history ends, and fails only if it has nothing to give. */
    getTransactions(address: Address, lt: bigint, hash: Buffer, count: number) {
        const page: { seqno: number; transaction: Transaction }[] = [];
        while (lt !== 0n && page.length < Math.min(count, MAX_TRANSACTIONS)) {
            const entry = this.ledger.find(address, lt);
            const seqno = entry?.seqno ?? Number(lt / this.ledger.ltOf(1));
            const hasBlock = seqno <= this.seqno && this.keeps(seqno);
            if (!entry || !hasBlock) {
                if (page.length > 0) {
                    break;
                }
                throw this.whyMissing(address, lt, seqno);
            }
            if (!entry.transaction.hash().equals(hash)) {
                throw Refusal.wrongHash();
            }
            page.push(entry);
            lt = entry.transaction.prevTransactionLt;
            hash = bigIntToBytes(entry.transaction.prevTransactionHash);
        }
        return page;
    }

    /** Gives the message if it would pass it on. Only the same bytes, once admitted here, count as a duplicate. */
    async admit(boc: Buffer) {
        const period = Math.floor(this.options.clock() / DUPLICATE_PERIOD_MS);
        if (this.seen.period !== period) {
            this.seen = { period, bocs: new Set() };
        }
        if (this.seen.bocs.has(boc.toString('base64'))) {
            throw Refusal.duplicate();
        }
        const { message, destination } = parseExternal(boc);
        if (!this.ledger.accountAt(this.seqno, destination)) {
            throw Refusal.noAccount();
        }
        await requireAccepted(await this.ledger.chainAt(this.seqno).getContract(destination), message);
        this.seen.bocs.add(boc.toString('base64'));
        return message;
    }

    /** A real node has two texts for dropped history. Here, which one depends on how long ago it was dropped. */
    private whyMissing(address: Address, lt: bigint, seqno: number) {
        if (seqno > this.seqno) {
            return Refusal.futureBlock(address, lt, this.seqno);
        }
        return this.keeps(seqno, 2 * this.options.keepSeconds)
            ? Refusal.notInBlock()
            : Refusal.droppedBlock(address, lt);
    }

    private keeps(seqno: number, seconds = this.options.keepSeconds) {
        return this.ledger.timeOf(this.seqno) - this.ledger.timeOf(seqno) <= seconds;
    }
}
