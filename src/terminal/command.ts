import { Command, type Option, type ParseOptionsResult } from 'commander';
import type { EventEmitter } from 'node:events';
import { createRequire } from 'node:module';
import { repeated } from './options';
import { Output } from './output';

/** A masterchain address in raw form, or a key in URL-safe base64. */
const VALUE_WITH_DASH = /^-(\d+:[0-9a-f]{64}|[\w-]{42}=?)$/i;

/** Commander keeps the last value of an option, and says nothing. Scripts may rely on that, so it is only warned of. */
class CarefulCommand extends Command {
    override createCommand(name?: string): Command {
        return new CarefulCommand(name);
    }

    override addOption(option: Option): this {
        const attribute = option.attributeName();
        // Commander's own listener comes after this one, and replaces the value.
        (this as unknown as EventEmitter).on(`option:${option.name()}`, (value?: string | null) => {
            const isDropped =
                this.getOptionValueSource(attribute) === 'cli' && this.getOptionValue(attribute) !== (value ?? true);
            if (isDropped && (option.required || option.optional) && option.parseArg !== repeated) {
                new Output(false).note(
                    `Warning: ${option.long} is given twice and takes one value, so only the last is used.`,
                );
            }
        });
        return super.addOption(option);
    }
}

class Program extends CarefulCommand {
    /** Commander takes any argument that starts with a dash for an option. Our parsers trim the space. */
    override parseOptions(args: string[]): ParseOptionsResult {
        return super.parseOptions(args.map((arg) => (VALUE_WITH_DASH.test(arg) ? ` ${arg}` : arg)));
    }
}

/** The root command. Commands inherit its settings when they are added. */
export function createProgram(): Command {
    const { version } = createRequire(__filename)('ton-verifier-registry/package.json') as { version: string };
    return new Program('verifier-registry')
        .version(version, '--version', 'print the version')
        .description('Tools for the TEP-91 verifier registry on TON.')
        .showHelpAfterError('Run "verifier-registry --help" for the commands.')
        .configureOutput({ outputError: (text) => new Output(false).note(...text.trimEnd().split('\n')) });
}

/** A command that holds others. Give it no options, since Commander would keep those from its commands. */
export function addCommandGroup(program: Command, name: string, description: string, example: string): Command {
    return program
        .command(name)
        .description(description)
        .showHelpAfterError(`Run "verifier-registry ${name} --help" for the commands.`)
        .addHelpText('after', `\nExample:\n  verifier-registry ${example}`);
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
            (await import('./failure')).reportFailure(output, error, this);
        }
    };
}
