import { Command } from 'commander';
import { Output } from './output';

/** The root command. Commands inherit its settings when they are added. */
export function createProgram(): Command {
    return new Command('verifier-registry')
        .description('Tools for the TEP-91 verifier registry on TON.')
        .showHelpAfterError('Run "verifier-registry --help" for the commands.')
        .configureOutput({ outputError: (text) => new Output(false).note(...text.trimEnd().split('\n')) });
}

/** A command with `--json` and an example in its help. `usage` is its name and arguments, as Commander takes them. */
export function addCommand(parent: Command, usage: string, description: string, example: string): Command {
    return parent
        .command(usage)
        .description(description)
        .option('--json', 'print the result as JSON')
        .showHelpAfterError(`Example: verifier-registry ${example}\nAdd --help for all the options.`)
        .addHelpText('after', `\nExample:\n  verifier-registry ${example}`);
}

/**
 * An action whose code is loaded only when it runs, which keeps `--help` and the offline commands quick.
 * The function that `load` gives takes the output, then the command's arguments, then its options.
 */
export function lazyAction<Args extends unknown[]>(
    load: () => Promise<(output: Output, ...args: Args) => void | Promise<void>>,
): (this: Command, ...args: Args) => Promise<void> {
    return async function (...args) {
        const output = new Output(this.opts().json === true);
        try {
            const action = await load();
            await action(output, ...args);
        } catch (error) {
            reportFailure(output, error);
        }
    };
}

/** One message and no stack trace. */
function reportFailure(output: Output, error: unknown): void {
    const {
        name = 'Error',
        message = String(error),
        field,
        exitCode,
    } = Object(error) as Partial<Error> & Record<string, unknown>;
    process.exitCode = 1;
    output.note(...`Error: ${message}`.split('\n'));
    output.result({ error: { name, message, field, exitCode } }, []);
}
