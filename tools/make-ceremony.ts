// Makes the circuits and keys in tests/fixtures/ceremony anew: npx ts-node tools/make-ceremony.ts
// They are for tests only. snarkjs mixes in randomness of its own, so each run gives other keys.
import { execFileSync } from 'node:child_process';
import { copyFileSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';

const ROOT = path.join(__dirname, '..');
const FIXTURES = path.join(ROOT, 'tests', 'fixtures', 'ceremony');
const KEPT = [
    'product.r1cs',
    'final.ptau',
    'final.zkey',
    'other-circuit.zkey',
    'no-contribution.zkey',
    'beacon-only.zkey',
    'no-phase-1.ptau',
    'no-phase-1.zkey',
    'beacon-phase-1.ptau',
    'beacon-phase-1.zkey',
];
const scratch = mkdtempSync(path.join(tmpdir(), 'verifier-registry-ceremony-'));

function snarkjs(command: string): void {
    const cli = path.join(ROOT, 'node_modules', 'snarkjs', 'build', 'cli.cjs');
    execFileSync(process.execPath, [cli, ...command.split(' ')], { cwd: scratch });
}

function makeKey(circuit: string, powersOfTau: string, key: string): void {
    snarkjs(`groth16 setup ${circuit} ${powersOfTau} initial.zkey`);
    snarkjs(`zkey contribute initial.zkey ${key} -e=test`);
}

try {
    for (const circuit of ['product.circom', 'other.circom']) {
        copyFileSync(path.join(FIXTURES, circuit), path.join(scratch, circuit));
        execFileSync('npx', ['--yes', '--ignore-scripts', 'circom2@0.2.23', circuit, '--r1cs'], { cwd: scratch });
    }
    snarkjs('powersoftau new bn128 3 empty.ptau');
    snarkjs('powersoftau contribute empty.ptau contributed.ptau -e=test');
    snarkjs('powersoftau prepare phase2 contributed.ptau final.ptau');
    snarkjs('powersoftau prepare phase2 empty.ptau no-phase-1.ptau');

    const beacon = `${'be'.repeat(32)} 10`;
    snarkjs('groth16 setup product.r1cs final.ptau no-contribution.zkey');
    snarkjs('zkey contribute no-contribution.zkey contributed.zkey -e=test');
    snarkjs(`zkey beacon contributed.zkey final.zkey ${beacon}`);
    snarkjs(`zkey beacon no-contribution.zkey beacon-only.zkey ${beacon}`);
    makeKey('other.r1cs', 'final.ptau', 'other-circuit.zkey');
    makeKey('product.r1cs', 'no-phase-1.ptau', 'no-phase-1.zkey');
    snarkjs(`powersoftau beacon empty.ptau beacon.ptau ${beacon}`);
    snarkjs('powersoftau prepare phase2 beacon.ptau beacon-phase-1.ptau');
    makeKey('product.r1cs', 'beacon-phase-1.ptau', 'beacon-phase-1.zkey');

    KEPT.forEach((file) => copyFileSync(path.join(scratch, file), path.join(FIXTURES, file)));
} finally {
    rmSync(scratch, { recursive: true, force: true });
}
