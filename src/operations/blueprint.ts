import type { Address, Sender } from '@ton/core';
import { TonClient } from '@ton/ton';
import { inspect } from 'node:util';
import { InvalidInputError, VerifierRegistryError } from '../../wrappers/errors';
import { parseAddress } from '../input/address';
import type { Network } from '../input/network';
import { printable } from '../input/printable';
import { type NodeClient, retryingClient, retryingTonClient } from './connection';
import { linkPayer, type Payer, senderPayer, walletPayer } from './payer';
import { reportLines, WriteFailedError } from './report';
import { walletFromEnvironment } from './wallet';
import { runWrites, type Write } from './write';

/** The part of Blueprint's `NetworkProvider` in use. Blueprint is not a dependency of the package. */
export interface ScriptProvider extends NodeClient {
    network(): string;
    sender(): Sender;
    api(): unknown;
    ui(): {
        write(text: string): void;
        input(question: string): Promise<string>;
        prompt(question: string): Promise<boolean>;
    };
}

export interface Script {
    /** `mainnet` also for an endpoint of unknown type, which may well be that. */
    network: Network;
    /** The next argument. A script with no arguments at all asks for it. An empty `fallback` makes it optional. */
    next: (name: string, fallback?: string) => Promise<string>;
    /** The next argument, which is never asked for. */
    optional: () => string | undefined;
    /** Whether `word` is the next argument. */
    has: (word: string) => boolean;
    /** Runs a write as the command line does, and prints its report. */
    perform: (write: Write) => Promise<void>;
    print: (line: string) => void;
}

/** Blueprint prints what a script throws with `console.error`, which for any other error shows the stack. */
class ScriptError extends VerifierRegistryError {
    [inspect.custom](): string {
        return this.message;
    }
}

/** Makes the `run` function of a Blueprint script. */
export function blueprintScript(
    body: (script: Script) => Promise<void>,
): (provider: ScriptProvider, args?: string[]) => Promise<void> {
    return async (provider, args = []) => {
        try {
            await runScript(provider, args, body);
        } catch (error) {
            const lines =
                error instanceof WriteFailedError
                    ? reportLines(error.report)
                    : `Error: ${(error as Error).message}`.split('\n');
            throw new ScriptError(lines.map((line) => printable(line)).join('\n'));
        }
    };
}

async function runScript(
    provider: ScriptProvider,
    args: string[],
    body: (script: Script) => Promise<void>,
): Promise<void> {
    const ui = provider.ui();
    const network = provider.network() === 'testnet' ? 'testnet' : 'mainnet';
    const isInteractive = args.length === 0;
    const unread = [...args];
    const print = (line: string) => ui.write(printable(line));

    async function ask(name: string, fallback?: string): Promise<string> {
        const question = fallback ? `${name} (default ${fallback})` : name;
        const answer = (isInteractive && (await ui.input(question)).trim()) || fallback;
        if (answer === undefined) {
            throw new InvalidInputError(name, 'is missing');
        }
        return answer;
    }

    const from = async () => process.env.VERIFIER_FROM || (await ask("The paying wallet's address (VERIFIER_FROM)"));
    const payer = await payerOf(provider, network, print, async () => parseAddress('wallet', await from(), network));
    const confirm = async (question: string) => !isInteractive || (await ui.prompt(question));
    await runWrites({ network, client: clientOf(provider), payer, note: print, confirm }, (perform) =>
        body({
            network,
            next: async (name, fallback) => unread.shift() ?? (await ask(name, fallback)),
            optional: () => unread.shift(),
            has: (word) => unread[0] === word && unread.shift() === word,
            async perform(write) {
                if (unread.length > 0) {
                    throw new InvalidInputError('arguments', `there are ${unread.length} too many`);
                }
                reportLines(await perform(write)).forEach(print);
            },
            print,
        }),
    );
}

function clientOf(provider: ScriptProvider): NodeClient {
    const api = provider.api();
    if (!(api instanceof TonClient)) {
        return retryingClient(provider);
    }
    // Blueprint does not hand over the key, which must be known to be kept out of errors.
    const { api: http } = api as unknown as { api?: { parameters?: { apiKey?: string } } };
    return retryingTonClient(api, http?.parameters?.apiKey);
}

async function payerOf(
    provider: ScriptProvider,
    network: Network,
    print: (line: string) => void,
    askAddress: () => Promise<Address>,
): Promise<Payer> {
    const sender = provider.sender();
    if (!sender.address) {
        // Blueprint's deep link does not know who will pay, and without that nothing can be emulated or followed.
        return linkPayer(await askAddress(), network, print);
    }
    // Blueprint's own signer gives up at the first lost request. Ours can send the same signed message again.
    const wallet = process.argv.includes('--mnemonic') ? await walletFromEnvironment(network).catch(() => null) : null;
    return wallet?.address.equals(sender.address) ? walletPayer(wallet) : senderPayer(sender.address, sender);
}
