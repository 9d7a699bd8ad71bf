// Whether a proving key comes from a circuit and powers of tau, and whether any secret went into it.
import { messageOf, Refuted } from '../../../compilers/child/job';
import { withSections } from './sections';

type Logger = Record<'debug' | 'info' | 'warn' | 'error', (line: string) => void>;

/** The part of snarkjs that is used. */
export interface Snarkjs {
    zKey: {
        newZKey(circuit: string, powersOfTau: string, key: string, logger: Logger): Promise<unknown>;
        verifyFromInit(initial: string, powersOfTau: string, key: string, logger: Logger): Promise<boolean>;
        exportVerificationKey(key: string): Promise<object>;
        exportSolidityVerifier(key: string, templates: Record<string, string>): Promise<string>;
    };
    plonk: { setup(circuit: string, powersOfTau: string, key: string, logger: Logger): Promise<unknown> };
    fflonk: Snarkjs['plonk'];
    powersOfTau: { verify(powersOfTau: string, logger: Logger): Promise<boolean> };
}

export interface CeremonyFiles {
    circuit: string;
    powersOfTau: string;
    key: string;
}

/** In the job's folder. */
const INITIAL_KEY = 'initial.zkey';
const [PRIVATE_WIRES, CONTRIBUTIONS, TAU_CONTRIBUTIONS] = [8, 10, 7];
const CIRCUIT_HASH_BYTES = 64;
/** What snarkjs says when points differ that follow from the circuit and the powers of tau in every release. */
const DIFFERENT_POINTS =
    /Different circuit parameters|Invalid (alpha|beta|gamma)|(IC|A|B1|B2) section is not identical|[LH] section does not match/;

/** Throws unless it does. Gives what snarkjs logged, which is the only place where it tells of the contributions. */
export async function verifyKey({ zKey }: Snarkjs, { circuit, powersOfTau, key }: CeremonyFiles): Promise<string[]> {
    const { logger, log, errors } = notingLogger();
    // It throws alike for a damaged file and for a lack of memory, so only its plain "no" can refute.
    const unable = (error: unknown) => {
        throw new Error(`snarkjs could not compare the key with the circuit: ${errors[0] ?? messageOf(error)}`);
    };
    await zKey
        .newZKey(circuit, powersOfTau, INITIAL_KEY, logger)
        .then((made) => made === -1 && unable('it refused'), unable);
    await prepareInitialKey(key);
    if ((await zKey.verifyFromInit(INITIAL_KEY, powersOfTau, key, logger).catch(unable)) === true) {
        return log;
    }
    if (DIFFERENT_POINTS.test(errors[0] ?? '')) {
        throw new Refuted('the proving key does not belong to the circuit and the powers of tau', errors[0]);
    }
    const said = errors[0] ?? 'a contribution does not follow from the one before';
    throw new Error(
        `snarkjs does not accept the key (${said}); if another release made it, name that one as keySnarkjs`,
    );
}

async function prepareInitialKey(key: string): Promise<void> {
    const stated = await withSections(key, 'r', (file) => file.read(CONTRIBUTIONS, CIRCUIT_HASH_BYTES));
    await withSections(INITIAL_KEY, 'r+', async (initial) => {
        // Releases before 0.7 hash a circuit differently. The hash only seeds the contributions' transcript, and every
        // point that it sums up is compared as well, so the key's own is as good.
        await initial.overwrite(CONTRIBUTIONS, stated);
        const CHUNK = 1 << 20;
        for (let offset = 0; ; offset += CHUNK) {
            const points = await initial.read(PRIVATE_WIRES, CHUNK, offset);
            if (points.some((byte) => byte !== 0) || points.length + offset === 0) {
                return;
            }
            if (points.length === 0) {
                throw new Error(
                    'no constraint of the circuit has a private wire, and snarkjs then answers at random; use the groth16-key recipe',
                );
            }
        }
    });
}

/** The phase whose only contributions are public beacons, if there is one. `log` is from `verifyKey`, if there is a phase 2. */
export async function phaseOfBeacons(
    snarkjs: Snarkjs,
    powersOfTau: string,
    log: string[] | null,
): Promise<1 | 2 | null> {
    const count = (start: string) => log?.filter((line) => line.startsWith(start)).length ?? 0;
    if (count('Beacon generator:') >= Math.max(1, count('contribution #'))) {
        return 2;
    }
    if (!(await listsOnlyBeacons(powersOfTau))) {
        return null;
    }
    // Anyone can edit that list, and the key's check does not read it.
    if ((await snarkjs.powersOfTau.verify(powersOfTau, notingLogger().logger).catch(() => false)) !== true) {
        throw new Error(
            'the powers of tau list only public beacons, but snarkjs does not accept that list; give the file of the ceremony itself',
        );
    }
    return 1;
}

function listsOnlyBeacons(powersOfTau: string): Promise<boolean> {
    /** On BN254: nine points in G1, five in G2, a hash's state and a hash. A type and the length of the rest follow. */
    const FIXED_BYTES = 9 * 64 + 5 * 128 + 216 + 64;
    const BEACON = 1;
    return withSections(powersOfTau, 'r', async (file) => {
        const count = (await file.read(TAU_CONTRIBUTIONS, 4)).readUInt32LE();
        for (let [index, at] = [0, 4]; index < count; index++) {
            const tail = await file.read(TAU_CONTRIBUTIONS, 8, at + FIXED_BYTES);
            if (tail.length < 8 || tail.readUInt32LE() !== BEACON) {
                return false;
            }
            at += FIXED_BYTES + 8 + tail.readUInt32LE(4);
        }
        return count > 0;
    });
}

export function notingLogger(): { logger: Logger; log: string[]; errors: string[] } {
    const [log, errors]: [string[], string[]] = [[], []];
    return {
        log,
        errors,
        logger: { debug() {}, warn() {}, info: (line) => log.push(line), error: (line) => errors.push(line) },
    };
}
