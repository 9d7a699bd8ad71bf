// One liteserver: some blocks behind, and with a short memory unless it is an archive. Held against
// ton-blockchain/ton, validator/impl/: liteserver.cpp, liteserver.hpp and liteserver-cache.hpp.
import { Address, Transaction, TupleItem } from '@ton/core';
import { GetMethodError } from '@ton/sandbox';
import { bigIntToBytes } from '../../../wrappers/common/cells';
import { liteBlockId } from './block-ids';
import { checkExternal } from './external-check';
import { Ledger } from './ledger';
import { LiteServerError } from './liteserver-error';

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
                // An exception leaves its argument on the stack. The sandbox does not give it, and it is mostly 0.
                return { exitCode: error.exitCode, stack: [{ type: 'int', value: 0n }] as TupleItem[] };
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
                throw new LiteServerError(
                    hasBlock
                        ? 'cannot locate transaction in block with specified logical time'
                        : 'cannot compute block with specified transaction: lt not in db',
                );
            }
            if (!entry.transaction.hash().equals(hash)) {
                throw new LiteServerError('transaction hash mismatch');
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
            throw new LiteServerError('cannot send external message : duplicate message');
        }
        const message = await checkExternal(this.ledger, this.seqno, boc);
        this.seen.bocs.add(boc.toString('base64'));
        return message;
    }

    private keeps(seqno: number) {
        const { keepSeconds } = this.options;
        return this.ledger.timeOf(this.seqno) - this.ledger.timeOf(seqno) <= keepSeconds;
    }
}
