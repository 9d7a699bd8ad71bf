import type { Address } from '@ton/core';
import type { Network } from '../input/network';
import { printable } from '../input/printable';

const EXIT_GRACE_MS = 200;

/** All that a command prints goes through here, so that no text from a file or the chain can steer a terminal. */
export class Output {
    /** Where the command works and who pays, once it knows. Errors then give addresses as its other text does. */
    place?: { network: Network; wallet: Address };

    constructor(readonly json: boolean) {}

    /** A part of the result that should not wait for the end. `--json` has it in the result alone. */
    early(...lines: string[]): void {
        write(process.stdout, this.json ? [] : lines);
    }

    /** The command's one result, on standard output: `value` with `--json`, and else `lines`. Bigints become text. */
    result(value: object, lines: string[]): void {
        const replacer = (_: string, item: unknown) => (typeof item === 'bigint' ? item.toString() : item);
        write(process.stdout, this.json ? JSON.stringify(value, replacer, 2).split('\n') : lines);
    }

    /** Progress and warnings, on standard error, so that they never mix with a result. */
    note(...lines: string[]): void {
        write(process.stderr, lines);
    }
}

/** Labels and values as lines, with the values in a column. */
export function fieldLines(fields: Record<string, string | number>): string[] {
    const width = Math.max(...Object.keys(fields).map((label) => label.length)) + 2;
    return Object.entries(fields).map(([label, value]) => `${label}:`.padEnd(width) + value);
}

/**
 * A reader that stops early, as `head` does, is no failure, and must not end a command halfway through a payment.
 * Any other loss of output, such as to a full disk, shows in the exit code.
 */
export function survivePipeErrors(): void {
    for (const stream of [process.stdout, process.stderr]) {
        stream.on('error', ({ code }: NodeJS.ErrnoException) => {
            if (code !== 'EPIPE') {
                process.exitCode = 1;
            }
        });
    }
}

/** For a command that has ended. A request that hangs, or a policy's timer, would keep the process alive. */
export function exitOnceFlushed(): void {
    const exitSoon = () => setTimeout(() => process.exit(), EXIT_GRACE_MS).unref();
    process.stdout.write('', () => process.stderr.write('', exitSoon));
}

function write(stream: NodeJS.WriteStream, lines: string[]): void {
    stream.write(lines.map((line) => `${printable(line)}\n`).join(''));
}
