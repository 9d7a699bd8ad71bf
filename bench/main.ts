// npm run bench [-- name ...]
import { benchRegistryGas } from './registry-gas';

const BENCHMARKS: Record<string, () => Promise<string>> = {
    gas: benchRegistryGas,
};

async function main(names: string[]): Promise<void> {
    for (const name of names.length > 0 ? names : Object.keys(BENCHMARKS)) {
        const benchmark = BENCHMARKS[name];
        if (!benchmark) {
            throw new Error(`There is no benchmark "${name}". There are: ${Object.keys(BENCHMARKS).join(', ')}`);
        }
        console.log(`${await benchmark()}\n`);
    }
}

void main(process.argv.slice(2));
