// The requests that each write makes of a local network, where blocks take no time.
import { type Address, type Cell, comment, toNano } from '@ton/core';
import { execFile } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { promisify } from 'node:util';
import { createRequest, formatRequest, requestHash, verifierId, VerifierRegistry } from '../src';
import { type Wallet, walletFromEnvironment } from '../src/chain/wallet/wallet';
import { accountOf } from '../src/localnet/history';
import { buildPublication, SourcesRegistry } from '../src/sources';
import { startLocalnet, Tally } from '../src/testing';
import { ValidationRegistry } from '../src/validation';
import { startFlakyProxy } from '../tests/support/flaky-proxy';
import { sha256, testKeys } from '../tests/support/keys';
import { TEST_WALLET_PHRASE } from '../tests/support/wallet-phrase';
import { table, type TableCell } from './table';

const COMMAND = path.join(__dirname, '../dist/src/cli/main.js');
const WALLET = { WALLET_MNEMONIC: TEST_WALLET_PHRASE, WALLET_VERSION: 'v4r2' };

export async function benchRequests(): Promise<string> {
    const { address: wallet } = (await walletFromEnvironment('local', WALLET)) as Wallet;
    const localnet = await startLocalnet({ port: 0, fund: [wallet] });
    const proxy = await startFlakyProxy(localnet.url);
    const folder = mkdtempSync(path.join(tmpdir(), 'bench-requests-'));
    const { blockchain } = localnet;
    const { address: registry } = VerifierRegistry.createFromConfig({ stake: toNano(100) });
    const env = {
        ...WALLET,
        no_proxy: '127.0.0.1',
        VERIFIER_NETWORK: 'local',
        VERIFIER_ENDPOINT: proxy.url,
        VERIFIER_JOURNAL: folder,
        VERIFIER_REGISTRY: registry.toRawString(),
        VALIDATION_REGISTRY: ValidationRegistry.createFromConfig({ verifierRegistry: registry }).address.toRawString(),
    };
    const keys = testKeys('acme', 3);
    const rows: TableCell[][] = [];

    /** The least is the configuration, the message, and for each account its state and then its transactions. */
    async function measure(name: string, ...args: string[]): Promise<void> {
        const before = blockchain.snapshot().transactions.length;
        proxy.calls = [];
        await promisify(execFile)(process.execPath, [COMMAND, ...args], { env });
        const made = blockchain.snapshot().transactions.slice(before);
        const accounts = new Set(made.map((transaction) => accountOf(transaction).toRawString())).size;
        rows.push([name, accounts, proxy.calls.length, 2 + 2 * accounts]);
    }

    function saved(text: string): string {
        const file = path.join(folder, `${rows.length}.input`);
        writeFileSync(file, text);
        return file;
    }

    function verifierFile(threshold: number): string {
        const backends = keys.map(({ publicKey }) => ({ publicKey: publicKey.toString('hex'), ip: '127.0.0.1' }));
        return saved(JSON.stringify({ name: 'acme', url: '', threshold, backends }));
    }

    function requestFile(target: Address, payload: Cell): string {
        const request = createRequest({
            network: 'local',
            registry,
            verifier: 'acme',
            sender: wallet,
            target,
            payload,
        });
        return saved(formatRequest({ ...request, signatures: keys.map((key) => key.sign(requestHash(request))) }));
    }

    try {
        const other = await blockchain.treasury('other');
        const tally = blockchain.openContract(Tally.createFromConfig({ registry, verifier: 'acme', admin: wallet }));
        await tally.sendDeploy(other.getSender(), toNano(1));
        const { address: sources } = SourcesRegistry.createFromConfig({ verifierRegistry: registry });
        const publication = buildPublication({
            verifierId: verifierId('acme'),
            codeHash: sha256('code'),
            url: 'ipfs://Qm',
        });

        await measure('`deploy`', 'deploy', '--stake', '100');
        await measure('`register`', 'register', verifierFile(3));
        await measure('`update`', 'update', verifierFile(2));
        await measure('`top-up`', 'top-up', '1');
        await measure('`send` to a wallet', 'send', requestFile(other.address, comment('hi')));
        await measure('`send` to the example receiver', 'send', requestFile(tally.address, Tally.payload(1)));
        await measure('`sources deploy`', 'sources', 'deploy');
        await measure('`send` of a publication', 'send', requestFile(sources, publication), '--value', '0.1');
        await measure('`validation deploy`', 'validation', 'deploy');
        await measure('`validation register`', 'validation', 'register', 'Alice');
        await measure('`remove`', 'remove', 'acme');
        return table(['write', 'accounts', 'requests', 'the least'], rows);
    } finally {
        await proxy.close();
        await localnet.close();
        rmSync(folder, { recursive: true });
    }
}
