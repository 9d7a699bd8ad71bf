// npm run bench [-- name ...]
import { benchCosigner } from './cosigner';
import { benchRegistryGas } from './registry-gas';
import { benchRequests } from './requests';
import { benchSigning } from './signing';
import { benchSources } from './sources';
import { benchStartup } from './startup';
import { benchThreshold } from './threshold';
import { benchValidationApi } from './validation/api';
import { benchCheck } from './validation/check';
import { benchValidation } from './validation/costs';
import { benchWorstCase } from './worst-case';

const BENCHMARKS: Record<string, () => Promise<string>> = {
    gas: benchRegistryGas,
    'worst-case': benchWorstCase,
    requests: benchRequests,
    validation: benchValidation,
    api: benchValidationApi,
    check: benchCheck,
    sources: benchSources,
    threshold: benchThreshold,
    signing: benchSigning,
    startup: benchStartup,
    cosigner: benchCosigner,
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
