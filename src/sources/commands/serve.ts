import { InvalidInputError } from '../../../wrappers/common/errors';
import type { Connection } from '../../chain/node/connection';
import { openSession } from '../../chain/write/paying-command';
import { formatAddress } from '../../input/address';
import { checkToken, parsePort } from '../../input/host';
import { unusedSettings } from '../../input/no-effect';
import type { SignerOptions } from '../../registry/commands/options';
import { chooseCollector } from '../../registry/commands/signers';
import type { ListenOptions } from '../../terminal/options';
import { fieldLines, type Output } from '../../terminal/output';
import { stopSignal } from '../../terminal/signals';
import type { RunningServer } from '../../web/http';
import { type ServiceOptions, startSourcesServer } from '../site/server';
import { openingOf, type OpenOptions } from './open';
import type { CompileOptions, GradeOptions, PlaceOptions, StoreOptions } from './options';
import { backendMs, compileMsOf, connectToSources, gatewaysOf, storeOf } from './place';

type Options = PlaceOptions &
    StoreOptions &
    CompileOptions &
    GradeOptions &
    ListenOptions &
    OpenOptions &
    Pick<SignerOptions, 'url' | 'group' | 'tokens'> & { verifier?: string; yes?: true };

export async function serve(output: Output, options: Options): Promise<void> {
    const listen = { port: parsePort('--port', options.port, 0), host: options.host };
    const { sourcesRegistry, ...connection } = connectToSources(options);
    const { network } = connection;
    const server = await startSourcesServer({
        ...listen,
        ...connection,
        sourcesRegistry,
        verifier: options.verifier,
        store: storeOf(options),
        gateways: gatewaysOf(options, network),
        compileMs: compileMsOf(options),
        service: await serviceOf(output, connection, options),
        log: (line) => output.note(line),
    });
    const registry = formatAddress(sourcesRegistry, network);
    await serveUntilStopped(
        output,
        server,
        { network, registry, takesUploads: options.url !== undefined },
        {
            'Sources registry': `${registry} on ${network}`,
            Uploads: options.url
                ? `BLUEPRINT_VERIFY_BACKEND=${server.url} npx blueprint verify`
                : 'none; --url turns them on',
            ...(options.url && options.open && { 'Upload form': `${server.url}/upload` }),
        },
    );
}

export async function serveUntilStopped(
    output: Output,
    server: RunningServer,
    result: object,
    fields: Record<string, string>,
): Promise<void> {
    const stopped = stopSignal();
    const { url } = server;
    output.result({ url, ...result }, [
        ...fieldLines({ Pages: url, Gateway: `${url}/ipfs/`, ...fields }),
        'Press Ctrl+C to stop.',
    ]);
    await stopped;
    await server.close();
}

async function serviceOf(
    output: Output,
    connection: Connection,
    options: Options,
): Promise<ServiceOptions | undefined> {
    const { url, group, tokens, verifier, yes, kubo, allowMatchesOnly } = options;
    const { SOURCES_API_KEY } = process.env;
    const open = openingOf(output, options, connection.network);
    const apiKey = SOURCES_API_KEY?.trim();
    if (!url) {
        const settings = {
            SOURCES_API_KEY,
            '--group': group,
            '--yes': yes,
            '--tokens': tokens,
            '--kubo': kubo,
            '--allow-matches-only': allowMatchesOnly,
            '--open': open,
        };
        output.note(...unusedSettings(settings, 'no co-signer is named with --url, so nothing is published'));
        return undefined;
    }
    if (verifier === undefined) {
        throw new InvalidInputError('--verifier', 'is needed with --url: the verifier whose co-signers those are');
    }
    if (!apiKey && !open) {
        throw new InvalidInputError(
            'SOURCES_API_KEY',
            'is not set. Each upload costs your wallet a fee, so it needs a key. Or let publishers pay, with --open',
        );
    }
    if (!process.env.WALLET_MNEMONIC?.trim()) {
        throw new InvalidInputError('WALLET_MNEMONIC', 'is not set; set it and WALLET_VERSION to the wallet that pays');
    }
    if (connection.network === 'mainnet' && !yes) {
        throw new InvalidInputError('--yes', 'is needed on mainnet, since the service pays without asking');
    }
    const compileMs = compileMsOf(options);
    return {
        apiKey: apiKey ? checkToken('SOURCES_API_KEY', apiKey) : undefined,
        open,
        allowMatchesOnly,
        collect: chooseCollector(output, { url, group, tokens }, connection.network, backendMs(compileMs)),
        session: await openSession(output, connection, { yes }),
    };
}
