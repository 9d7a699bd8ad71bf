import type { Address, Sender } from '@ton/core';
import { inspect } from 'node:util';
import { InvalidInputError, VerifierRegistryError } from '../../../wrappers/common/errors';
import type { ChainClient } from '../../../wrappers/common/prices';
import { formatWalletAddress, parseAddress } from '../../input/address';
import { parseSeconds } from '../../input/duration';
import type { Network } from '../../input/network';
import { printable } from '../../input/printable';
import { commandNode } from '../node/connection';
import { servedNetwork } from '../node/identity';
import { reportLines, WriteFailedError } from '../outcome/report';
import { choosesOtherKey } from '../wallet/key';
import { linkPayer, type Payer, senderPayer, walletPayer } from '../wallet/payer';
import { walletFromEnvironment } from '../wallet/wallet';
import { runWrites } from './pipeline';
import { MAX_TIMEOUT_SECONDS, type Write, type WriteSession } from './write';

/** The part of Blueprint's `NetworkProvider` in use. Blueprint is not a dependency of the package. */
export interface ScriptProvider extends ChainClient {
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
    /** For an endpoint of unknown type, `testnet` if its node says so. Else `mainnet`, which has the most checks. */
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
    const named = provider.network() === 'testnet' ? 'testnet' : 'mainnet';
    const { options, unread } = takeOptions(args);
    const isInteractive = unread.length === 0;
    const client = clientOf(provider);
    const network = provider.network() === 'custom' ? ((await servedNetwork(client)) ?? named) : named;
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
    const payer = await payerOf(provider, { named, network }, print, async () =>
        parseAddress('wallet', await from(), network),
    );
    const confirm = async (question: string) => !isInteractive || (await ui.prompt(question));
    await runWrites({ ...options, network, named, client, payer, note: print, confirm }, (perform) =>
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

/** Blueprint refuses flags that it does not know, so these are words. After a `--` they may have their dashes. */
function takeOptions(args: string[]): { options: Partial<WriteSession>; unread: string[] } {
    const options: Partial<WriteSession> = {};
    const unread: string[] = [];
    for (const arg of args) {
        const word = arg.replace(/^--/, '');
        if (word === 'no-emulation') {
            options.emulation = false;
        } else if (word === 'new-request') {
            options.newRequest = true;
        } else if (word.startsWith('timeout=')) {
            options.timeoutSeconds = parseSeconds('timeout', word.slice('timeout='.length), MAX_TIMEOUT_SECONDS);
        } else {
            unread.push(arg);
        }
    }
    return { options, unread };
}

function clientOf(provider: ScriptProvider): WriteSession['client'] {
    if ('tonapi' in Object(provider.api())) {
        throw new VerifierRegistryError(
            "Blueprint's tonapi client does not tell the chain's time or a getter's exit code, so a payment could not be " +
                'followed safely. Nothing was sent. Give --custom-version v2, v4 or liteclient',
        );
    }
    return commandNode(provider);
}

async function payerOf(
    provider: ScriptProvider,
    { named, network }: Record<'named' | 'network', Network>,
    print: (line: string) => void,
    askAddress: () => Promise<Address>,
): Promise<Payer> {
    const sender = provider.sender();
    if (!sender.address) {
        // Blueprint's deep link does not know who will pay, and without that nothing can be emulated or followed.
        return linkPayer(await askAddress(), network, print);
    }
    // Blueprint's own signer gives up at the first lost request. Ours can send the same signed message again.
    if (!signsWithMnemonic(sender)) {
        return senderPayer(sender.address, sender);
    }
    const isOtherKey = choosesOtherKey(process.env);
    // Blueprint makes a v5 wallet's address from the network's name, whatever the node serves.
    const wallet = await (isOtherKey ? walletFromEnvironment(named) : walletFromEnvironment(named).catch(() => null));
    wallet?.warnings.forEach((warning) => print(warning));
    if (wallet && isOtherKey && !wallet.address.equals(sender.address)) {
        print(
            `Blueprint cannot read this kind of phrase. The wallet that pays is ${formatWalletAddress(wallet.address, network)}.`,
        );
    }
    return wallet && (isOtherKey || wallet.address.equals(sender.address))
        ? walletPayer(wallet)
        : senderPayer(sender.address, sender);
}

/** Chosen by the flag or in Blueprint's menu, of which only the sender's class tells. */
function signsWithMnemonic(sender: Sender): boolean {
    const { provider } = sender as { provider?: object };
    return process.argv.includes('--mnemonic') || provider?.constructor.name === 'MnemonicProvider';
}
