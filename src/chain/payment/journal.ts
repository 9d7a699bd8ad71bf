import {
    beginCell,
    type Builder,
    Cell,
    internal,
    loadMessage,
    loadMessageRelaxed,
    type Message,
    storeMessage,
    storeMessageRelaxed,
} from '@ton/core';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, rmSync } from 'node:fs';
import path from 'node:path';
import { VerifierRegistryError } from '../../../wrappers/common/errors';
import { claimFile } from '../../input/files/claim';
import { homeFolder } from '../../input/files/home';
import { fileError, readInputFile } from '../../input/files/read';
import { writeFileAtomically } from '../../input/files/write';
import { checkVersion, parseJson } from '../../input/json';
import type { Transfer } from '../wallet/payer';

/** A payment that may have gone out. It holds no key: a signed message can do only what it was signed for. */
export interface Attempt {
    transfer: Transfer;
    /** The wallet's external message, if it was signed here. */
    signed: Message | null;
    /** The payer's last transaction before it. */
    afterLt: bigint;
    /** Unix time, by the chain's clock. Only a signed message is bound by it. */
    validUntil: number;
}

const VERSION = 1;

export function journalFolder(environment: NodeJS.ProcessEnv = process.env): string {
    return environment.VERIFIER_JOURNAL || homeFolder(environment, 'XDG_STATE_HOME', 'journal');
}

/** The file that stands for a write from just before it is paid until its outcome has been reported. */
export class JournalEntry {
    readonly file: string;

    /** `key` is the same on a rerun, and differs for any other write. */
    constructor(
        private readonly folder: string,
        private readonly key: string,
    ) {
        this.file = path.join(folder, `${createHash('sha256').update(key).digest('hex').slice(0, 32)}.json`);
    }

    /** Keeps other runs off this write, and gives the function that lets them on again. Call it before `create`. */
    claim(): () => void {
        try {
            mkdirSync(this.folder, { recursive: true, mode: 0o700 });
            return claimFile(
                this.file,
                (where) =>
                    new VerifierRegistryError(`Nothing was sent. Another run is making this same write ${where}`),
            );
        } catch (error) {
            throw error instanceof VerifierRegistryError ? error : fileError(this.folder, error);
        }
    }

    read(): Attempt | null {
        return existsSync(this.file) ? readInputFile(this.file, parseAttempt) : null;
    }

    /** Never replaces an entry, which holds also between machines that share the folder. */
    create({ transfer, signed, afterLt, validUntil }: Attempt): void {
        const encode = (store: (builder: Builder) => void) =>
            beginCell().store(store).endCell().toBoc().toString('base64');
        const entry = {
            version: VERSION,
            write: this.key,
            transfer: encode(storeMessageRelaxed(internal(transfer))),
            signed: signed && encode(storeMessage(signed)),
            afterLt: String(afterLt),
            validUntil,
        };
        try {
            writeFileAtomically(this.file, `${JSON.stringify(entry, null, 2)}\n`, { replace: false, secret: true });
        } catch (error) {
            const clash = 'Another run is making this same write, so this one sent nothing';
            throw existsSync(this.file) ? new VerifierRegistryError(clash) : error;
        }
    }

    remove(): void {
        rmSync(this.file, { force: true });
    }
}

function parseAttempt(bytes: Buffer): Attempt {
    const damaged = new VerifierRegistryError(
        "is a damaged record of an unfinished write; look in the wallet's history for the payment, then delete it",
    );
    const orDamaged = <T>(read: () => T): T => {
        try {
            return read();
        } catch {
            throw damaged;
        }
    };
    const entry = orDamaged(() => parseJson('entry', bytes)) as Record<'transfer' | 'signed' | 'afterLt', string> &
        Pick<Attempt, 'validUntil'>;
    checkVersion(entry, VERSION);
    return orDamaged(() => {
        const { info, body, init } = loadMessageRelaxed(Cell.fromBase64(entry.transfer).beginParse());
        if (info.type !== 'internal' || !Number.isInteger(entry.validUntil)) {
            throw damaged;
        }
        return {
            transfer: { to: info.dest, value: info.value.coins, body, init, bounce: info.bounce },
            signed: entry.signed === null ? null : loadMessage(Cell.fromBase64(entry.signed).beginParse()),
            afterLt: BigInt(entry.afterLt),
            validUntil: entry.validUntil,
        };
    });
}
