// An embedded chain with both registries, a 2-of-3 verifier, its three co-signers and the service, all on loopback.
import { type Address, toNano } from '@ton/core';
import { keyPairFromSeed } from '@ton/crypto';
import { randomBytes } from 'node:crypto';
import path from 'node:path';
import { connect } from '../../chain/node/connection';
import { walletPayer } from '../../chain/wallet/payer';
import { throwawayWallet } from '../../chain/wallet/wallet';
import { runWrites } from '../../chain/write/pipeline';
import type { WriteSession } from '../../chain/write/write';
import { type Localnet, startLocalnet } from '../../localnet';
import { startCosigner } from '../../registry/cosigner/cosigner';
import { deployRegistry } from '../../registry/operations/funding';
import { saveVerifier } from '../../registry/operations/membership';
import { collectSignatures } from '../../registry/quorum/collect';
import { httpSigner } from '../../registry/quorum/http-signer';
import { keySigner, type RequestSigner } from '../../registry/quorum/signer';
import type { ListenOptions, RunningServer } from '../../web/http';
import { sourcesPolicy } from '../backend/policy';
import { checkVoucher } from '../compile/check';
import { DEFAULT_SOURCES_RESERVE, deploySourcesRegistry } from '../operations/deploy';
import type { Publisher } from '../operations/publish';
import { fromGateways } from '../reader/gateways';
import { startSourcesServer } from '../site/server';
import { Store } from '../store/store';

export const DEMO_KEY = 'demo';
const [VERIFIER, THRESHOLD, BACKENDS] = ['acme', 2, 3];
const BACKEND_MS = 120_000;

export interface Stage extends RunningServer {
    localnet: Localnet;
    session: WriteSession;
    publisher: Publisher;
    verifierRegistry: Address;
    cosigners: RunningServer[];
}

export interface StageOptions extends ListenOptions {
    /** For the stores and the journal. */
    folder: string;
    /** From which the compilers are resolved. */
    project: string;
    log: (line: string) => void;
}

export async function startStage({ folder, project, log, ...listen }: StageOptions): Promise<Stage> {
    const wallet = throwawayWallet();
    const localnet = await startLocalnet({ port: 0, fund: [wallet.address] });
    const running: Pick<RunningServer, 'close'>[] = [localnet];
    const close = async () => {
        for (const server of running.toReversed()) {
            await server.close();
        }
    };
    try {
        const connection = connect({ network: 'local', endpoint: localnet.url });
        const { network } = connection;
        const journal = path.join(folder, 'journal');
        const session = {
            ...connection,
            payer: walletPayer(wallet),
            journal,
            note: log,
            confirm: () => Promise.resolve(true),
        };

        const seeds = Array.from({ length: BACKENDS }, () => randomBytes(32));
        const backends = seeds.map((seed) => ({ publicKey: keyPairFromSeed(seed).publicKey, ip: '127.0.0.1' }));
        const verifiers = deployRegistry({ stake: toNano(1000) }, toNano(1));
        const registry = verifiers.address;
        const sources = deploySourcesRegistry({ verifierRegistry: registry }, DEFAULT_SOURCES_RESERVE);
        const sourcesRegistry = sources.address;
        await runWrites({ ...session, note() {} }, async (perform) => {
            await perform(verifiers);
            await perform(saveVerifier(registry, { name: VERIFIER, url: '', threshold: THRESHOLD, backends }));
            await perform(sources);
        });

        const signers: Record<string, RequestSigner> = {};
        const collect: Publisher['collect'] = (request, verifier) =>
            collectSignatures(request, { verifier, signers, timeoutMs: BACKEND_MS });
        const store = new Store(path.join(folder, 'store'));
        const gateways = fromGateways('gateways', []);
        const check: Publisher['check'] = (record) => checkVoucher(store.before(gateways), record, { project });
        const publisher = { network, sourcesRegistry, verifier: VERIFIER, store, collect, check };
        const service = { apiKey: DEMO_KEY, session, collect };
        const server = await startSourcesServer({
            ...listen,
            ...connection,
            ...publisher,
            gateways,
            project,
            service,
            log,
        });
        running.push(server);

        const cosigners = [];
        for (const [index, seed] of seeds.entries()) {
            const own = path.join(folder, `backend-${index + 1}`);
            const policy = sourcesPolicy({ sourcesRegistry, gateways: [server.url], store: own, project });
            const backend = { network, registry, verifier: VERIFIER, signer: keySigner(seed, network) };
            const cosigner = await startCosigner({
                ...backend,
                port: 0,
                policy,
                policyTimeoutMs: BACKEND_MS,
                log() {},
            });
            signers[`backend ${index + 1}`] = httpSigner(cosigner.url);
            cosigners.push(cosigner);
            // Closed after the service, whose uploads may still need them.
            running.splice(1, 0, cosigner);
        }
        return { url: server.url, close, localnet, session, publisher, verifierRegistry: registry, cosigners };
    } catch (error) {
        await close();
        throw error;
    }
}
