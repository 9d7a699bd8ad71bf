import { Blockchain } from '@ton/sandbox';
import { execFile } from 'node:child_process';
import { cpSync, mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { promisify } from 'node:util';
import { receiptOf } from '../src/chain/outcome/receipt';
import { walletFromEnvironment } from '../src/chain/wallet/wallet';
import { formatTon } from '../src/chain/outcome/outcome';
import { inJobFolder } from '../src/compilers/job-runner';
import { buildPublication, SourcesReader, SourcesRegistry } from '../src/sources';
import { rebuild } from '../src/sources/compile/rebuild';
import { DEMO_KEY, type Stage, startStage } from '../src/sources/demo/stage';
import { registryBundle } from '../src/sources/demo/story';
import type { Bundle } from '../src/sources/model/manifest';
import { DEFAULT_SOURCES_RESERVE } from '../src/sources/operations/deploy';
import { deployTestQuorum } from '../src/testing';
import { networkConfig } from '../tests/support/prices';
import { TEST_WALLET_PHRASE } from '../tests/support/wallet-phrase';
import { uploadForm } from '../tests/sources/support/upload';
import { verifierRegistryCode } from '../wrappers/compiled/VerifierRegistry';
import { benchExamination } from './examination';
import { ratio, table } from './table';
import { medianSeconds } from './turns';

const RUNS = 5;
const ROOT = path.join(__dirname, '..');
const BASELINE = { registryGas: 6915, itemGas: 3243, cost: '0.065 TON or more' };
const run = promisify(execFile);

export async function benchSources(): Promise<string> {
    return `${await costs()}\n\n${await inJobFolder(speed)}\n\n${benchExamination()}`;
}

async function costs(): Promise<string> {
    const quorum = await deployTestQuorum({
        blockchain: await Blockchain.create({ config: networkConfig('mainnet') }),
    });
    const { blockchain, registry, verifierId } = quorum;
    const sources = blockchain.openContract(SourcesRegistry.createFromConfig({ verifierRegistry: registry.address }));
    await sources.sendDeploy(quorum.admin.getSender(), DEFAULT_SOURCES_RESERVE);
    const url = `ipfs://Qm${'a'.repeat(44)}`;
    const payload = buildPublication({ verifierId, codeHash: verifierRegistryCode().hash(), url });
    const { transactions } = await quorum.forward(quorum.sign({ target: sources.address, payload }));
    const [wallet, , atRegistry, atItem] = transactions.map(receiptOf);
    const cost = (wallet?.sent[0]?.value ?? 0n) - (atItem?.sent[0]?.value ?? 0n);

    let requests = 0;
    const counting = { provider: (address: typeof registry.address) => (requests++, blockchain.provider(address)) };
    await new SourcesReader(counting, sources.address).find(registry.address, verifierId);
    return table(
        ['a publication', 'ours', 'baseline'],
        [
            ['gas in the sources registry', atRegistry?.gas, BASELINE.registryGas],
            ['gas in the item', atItem?.gas, BASELINE.itemGas],
            ['fees and 20 years of rent', formatTon(cost), BASELINE.cost],
            ['requests to look it up by address', requests],
        ],
    );
}

async function speed(folder: string): Promise<string> {
    const stage = await startStage({ port: 0, folder, project: ROOT, log() {} });
    try {
        const base = registryBundle(ROOT);
        const funcJs = path.join(path.dirname(createRequire(__filename).resolve('@ton-community/func-js')), 'cli.js');
        const compileFourTimes = async () => {
            for (let time = 0; time < 4; time++) {
                await run(process.execPath, [funcJs, ...base.targets, '--boc', path.join(folder, 'code.boc')], {
                    cwd: ROOT,
                });
            }
        };
        const forms: FormData[] = [];
        for (let number = 0; number < RUNS; number++) {
            const bundle = variant(base, number);
            forms.push(uploadForm(bundle, (await rebuild(bundle, { project: ROOT })).codeHash));
        }
        const upload = async () => {
            const request = { method: 'POST', headers: { 'x-verifier-key': DEMO_KEY }, body: forms.pop() };
            const answer = await (await fetch(`${stage.url}/api/v1/verify`, request)).text();
            if (!answer.includes('"match"')) {
                throw new Error(answer);
            }
        };
        const jobs = [compileFourTimes, upload, await commandOn(stage, folder, base)];
        const seconds = await medianSeconds(jobs, RUNS);
        const names = ['`func-js` as a process, four times', 'an upload to `sources serve`', '`sources publish`'];
        return table(
            ['publishing', 'seconds', 'ratio'],
            names.map((name, row) => [name, seconds[row]?.toFixed(2), ratio(seconds[row] ?? NaN, seconds[0])]),
        );
    } finally {
        await stage.close();
    }
}

/** Other code for each run, so that no backend has seen it. */
function variant(bundle: Bundle, number: number): Bundle {
    const files = bundle.files.map((file, index) =>
        index === 0 ? { ...file, content: `${file.content}int get_run() method_id { return ${number}; }\n` } : file,
    );
    return { ...bundle, files };
}

/** The built command, in a Blueprint project of its own. */
async function commandOn(stage: Stage, folder: string, base: Bundle): Promise<() => Promise<unknown>> {
    const cwd = path.join(folder, 'project');
    mkdirSync(path.join(cwd, 'wrappers'), { recursive: true });
    for (const name of ['contracts', 'tsconfig.json', 'wrappers/VerifierRegistry.compile.ts']) {
        cpSync(path.join(ROOT, name), path.join(cwd, name), { recursive: true });
    }
    symlinkSync(path.join(ROOT, 'node_modules'), path.join(cwd, 'node_modules'));
    const env = {
        WALLET_MNEMONIC: TEST_WALLET_PHRASE,
        WALLET_VERSION: 'v4',
        VERIFIER_NETWORK: 'local',
        VERIFIER_ENDPOINT: stage.localnet.url,
        VERIFIER_JOURNAL: path.join(folder, 'journal'),
        SOURCES_REGISTRY: stage.publisher.sourcesRegistry.toRawString(),
        SOURCES_STORE: stage.publisher.store.folder,
    };
    const wallet = await walletFromEnvironment('local', env);
    await (wallet && stage.localnet.faucet(wallet.address, 10n ** 10n));
    const urls = stage.cosigners.flatMap(({ url }) => ['--url', url]);
    const args = [
        path.join(ROOT, 'dist/src/cli/main.js'),
        'sources',
        'publish',
        'VerifierRegistry',
        '--verifier',
        'acme',
    ];
    let number = RUNS;
    return () => {
        const [entry] = variant(base, number++).files;
        writeFileSync(path.join(cwd, entry?.filename ?? ''), entry?.content ?? '');
        return run(process.execPath, [...args, ...urls], { cwd, env });
    };
}
