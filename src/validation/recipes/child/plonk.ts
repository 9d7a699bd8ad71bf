// The keys of PLONK and FFLONK, which anyone can make again from the circuit and the powers of tau.
import { messageOf } from '../../../compilers/child/job';
import type { Point } from '../evm/key';
import { notingLogger, type Snarkjs } from './ceremony';

export interface PlonkKey {
    /** Tau in G2. */
    tau: Point;
    /** The x of each point that follows from the circuit. */
    numbers: string[];
}

/** The real part, from EIP-197. */
const GENERATOR_X = '10857046999023057135944570762232829481370756359578518086990519993285655852781';
/** In the job's folder. */
const KEY_FILE = 'made.zkey';

export async function setUp(snarkjs: Snarkjs, scheme: string, circuit: string, powersOfTau: string): Promise<string> {
    const { logger, errors } = notingLogger();
    const unable = (error: unknown) => {
        throw new Error(`snarkjs could not make the key: ${errors[0] ?? messageOf(error)}`);
    };
    await snarkjs[scheme as 'plonk']
        .setup(circuit, powersOfTau, KEY_FILE, logger)
        .then((made) => made === -1 && unable('it refused'), unable);
    return KEY_FILE;
}

export function plonkKeyOf(exported: object): PlonkKey {
    const { X_2: tau, ...others } = exported as { X_2: string[][] };
    const points = Object.values<unknown>(others).filter((value) => Array.isArray(value)) as string[][];
    return { tau: tau.slice(0, 2).flat().map(String), numbers: points.map(([x]) => String(x)) };
}

export function knownTauIn({ tau }: PlonkKey): string | null {
    const isOne = tau[0] === GENERATOR_X;
    return isOne ? 'the powers of tau have no contribution, so anyone can forge proofs' : null;
}
