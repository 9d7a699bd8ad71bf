// A circuit of a real size with its keys, made once and kept in build/.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { ROOT } from '../../tools/func';

export const CONSTRAINTS = 8000;
export const SNARKJS = path.join(ROOT, 'node_modules/snarkjs/build/cli.cjs');
const FOLDER = path.join(ROOT, 'build', `ceremony-${CONSTRAINTS}`);
const FIELD = 21888242871839275222246405745257275088548364400416034343698204186575808495617n;

/** The folder, with circuit.r1cs, final.ptau, final.zkey and Verifier.sol. */
export function ceremony(): string {
    if (!existsSync(path.join(FOLDER, 'Verifier.sol'))) {
        mkdirSync(FOLDER, { recursive: true });
        writeFileSync(path.join(FOLDER, 'circuit.r1cs'), squarings());
        [
            `powersoftau new bn128 ${Math.ceil(Math.log2(CONSTRAINTS))} empty.ptau`,
            'powersoftau contribute empty.ptau contributed.ptau -e=bench',
            'powersoftau prepare phase2 contributed.ptau final.ptau',
            'groth16 setup circuit.r1cs final.ptau initial.zkey',
            'zkey contribute initial.zkey final.zkey -e=bench',
            'zkey export solidityverifier final.zkey Verifier.sol',
        ].forEach((command) => execFileSync(process.execPath, [SNARKJS, ...command.split(' ')], { cwd: FOLDER }));
    }
    return FOLDER;
}

/** In iden3's r1cs format: a private input that is squared again and again. Wire 0 is the constant, and 1 the output. */
function squarings(): Buffer {
    const wires = CONSTRAINTS + 2;
    const little = (value: number | bigint, bytes = 4) =>
        Buffer.from(value.toString(16).padStart(bytes * 2, '0'), 'hex').reverse();
    const only = (wire: number) => [little(1), little(wire), little(1, 32)];
    const constraints = Array.from({ length: CONSTRAINTS }, (_, index) => {
        const [from, to] = [index + 2, index + 3 < wires ? index + 3 : 1];
        return [...only(from), ...only(from), ...only(to)];
    });
    const counts = [wires, 1, 0, 1].map((count) => little(count));
    const sections = [
        [little(32), little(FIELD, 32), ...counts, little(wires, 8), little(CONSTRAINTS)],
        constraints.flat(),
        Array.from({ length: wires }, (_, wire) => little(wire, 8)),
    ].map((parts) => Buffer.concat(parts));
    const framed = sections.flatMap((section, index) => [little(index + 1), little(section.length, 8), section]);
    return Buffer.concat([Buffer.from('r1cs'), little(1), little(sections.length), ...framed]);
}
