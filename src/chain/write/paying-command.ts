import { createInterface } from 'node:readline';
import { InvalidInputError } from '../../../wrappers/common/errors';
import { parseAddress } from '../../input/address';
import { parseSeconds } from '../../input/duration';
import type { Network } from '../../input/network';
import { unusedSettings } from '../../input/no-effect';
import type { WriteOptions } from '../../terminal/options';
import type { Output } from '../../terminal/output';
import type { Connection } from '../node/connection';
import { reportLines, WriteFailedError } from '../outcome/report';
import { linkPayer, type Payer, walletPayer } from '../wallet/payer';
import { walletFromEnvironment } from '../wallet/wallet';
import { runWrites } from './pipeline';
import { MAX_TIMEOUT_SECONDS, type Perform, type Write, type WriteContext, type WriteSession } from './write';

/** `runWrites` for a command with the options of `withWriteOptions`. It prints a failed write; `command` prints success. */
export async function runPayingCommand(
    output: Output,
    connection: Connection,
    options: WriteOptions,
    command: (perform: Perform, context: WriteContext) => Promise<void>,
): Promise<void> {
    const session = await openSession(output, connection, options);
    try {
        await runWrites(session, (perform) => command(perform, session));
    } catch (error) {
        if (!(error instanceof WriteFailedError)) {
            throw error;
        }
        const { name, message, report } = error;
        process.exitCode = 1;
        output.result({ ...report, error: { name, message, exitCode: report.exitCode } }, reportLines(report));
    }
}

/** Finds the payer, and warns of settings that have no effect. */
export async function openSession(
    output: Output,
    connection: Connection,
    options: WriteOptions,
): Promise<WriteSession> {
    const { from, dryRun, emulation, newRequest, yes, timeout } = options;
    output.note(...unusedWriteOptions(options, connection.network));
    const session = {
        ...connection,
        dryRun,
        emulation,
        newRequest,
        timeoutSeconds: timeout === undefined ? undefined : parseSeconds('--timeout', timeout, MAX_TIMEOUT_SECONDS),
        payer: await choosePayer(output, connection.network, from),
        note: (line: string) => output.note(line),
        confirm: async (question: string) => yes === true || (await askToConfirm(question)),
    };
    output.place = { network: connection.network, wallet: session.payer.address };
    return session;
}

function unusedWriteOptions({ from, dryRun, newRequest, yes, timeout }: WriteOptions, network: Network): string[] {
    const { VERIFIER_FROM, WALLET_MNEMONIC, TONCENTER_API_KEY } = process.env;
    const unusedOptions = dryRun
        ? unusedSettings({ '--yes': yes, '--timeout': timeout, '--new-request': newRequest }, 'a dry run sends nothing')
        : [
              ...unusedSettings({ '--yes': yes && network !== 'mainnet' }, 'only mainnet asks for confirmation'),
              ...unusedSettings({ '--new-request': newRequest && !from }, 'only --from makes a request to a person'),
          ];
    return [
        ...unusedOptions,
        ...unusedSettings({ WALLET_MNEMONIC: from && WALLET_MNEMONIC }, '--from pays'),
        ...unusedSettings(
            { VERIFIER_FROM: !from && VERIFIER_FROM },
            'it is for Blueprint scripts; commands take --from',
        ),
        ...unusedSettings(
            { TONCENTER_API_KEY: network === 'local' && TONCENTER_API_KEY },
            'it is not sent to a local network',
        ),
    ];
}

async function choosePayer(output: Output, network: Network, from?: string): Promise<Payer> {
    if (from !== undefined) {
        return linkPayer(parseAddress('--from', from, network), network, (line) => output.note(line));
    }
    const wallet = await walletFromEnvironment(network);
    if (!wallet) {
        const fix = "set it and WALLET_VERSION, or give a wallet app's address as --from to pay by a link";
        throw new InvalidInputError('WALLET_MNEMONIC', `is not set; ${fix}`);
    }
    output.note(...wallet.warnings);
    return walletPayer(wallet);
}

async function askToConfirm(question: string): Promise<boolean> {
    if (!process.stdin.isTTY) {
        throw new InvalidInputError(
            '--yes',
            'is needed on mainnet when there is no terminal to ask on. Nothing was sent',
        );
    }
    const terminal = createInterface({ input: process.stdin, output: process.stderr, prompt: `${question} [y/N] ` });
    try {
        terminal.prompt();
        const answer = await terminal[Symbol.asyncIterator]().next();
        return !answer.done && /^y(es)?$/i.test(answer.value.trim());
    } finally {
        terminal.close();
    }
}

/** Runs one write, and prints its report. */
export function performAndPrint(
    output: Output,
    connection: Connection,
    options: WriteOptions,
    write: Write,
): Promise<void> {
    return runPayingCommand(output, connection, options, async (perform) => {
        const report = await perform(write);
        output.result(report, reportLines(report));
    });
}
