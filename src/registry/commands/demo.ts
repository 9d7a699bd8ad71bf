import type { Command } from 'commander';
import { InvalidInputError } from '../../../wrappers/common/errors';
import { unusedSettings } from '../../input/no-effect';
import { addCommand, lazyAction } from '../../terminal/command';
import { withListenOptions } from '../../terminal/options';
import type { Output } from '../../terminal/output';
import type { Demo, System } from './system';

/** The registry's own, beside the one that needs no name. */
const OWN = new Map([
    ['threshold', async () => (await import('../demo/threshold')).runThresholdDemo],
    ['feed', async () => (await import('../demo/feed')).runFeedDemo],
]);

export function addDemoCommand(program: Command, systems: System[]): void {
    const names = systems.map(({ name }) => name);
    const summary = "run a verifier's whole life, or a system that is built on the registry, on an embedded chain";
    withListenOptions(addCommand(program, 'demo', summary, 'demo'))
        .argument('[system]', `one of: ${[...OWN.keys(), ...names].join(', ')}`)
        .option('--serve', "then serve the system's pages and its API")
        .action(
            lazyAction(() =>
                Promise.resolve(
                    async (
                        output: Output,
                        name: string | undefined,
                        options: Parameters<Demo>[1],
                        command: Command,
                    ) => {
                        const system = systems.find((each) => each.name === name);
                        if (name !== undefined && !OWN.has(name) && !system) {
                            throw new InvalidInputError(
                                'demo',
                                `takes the word ${[...OWN.keys(), ...names].join(' or ')}, or nothing`,
                            );
                        }
                        if (options.serve && !system) {
                            throw new InvalidInputError('--serve', `is for \`demo ${names.join('` or `demo ')}\``);
                        }
                        const isGiven = (option: string) =>
                            !options.serve && command.getOptionValueSource(option) === 'cli';
                        output.note(
                            ...unusedSettings(
                                { '--port': isGiven('port'), '--host': isGiven('host') },
                                '--serve is not given',
                            ),
                        );
                        await (system ? await system.loadDemo() : registryDemo(name))(output, options);
                    },
                ),
            ),
        );
}

function registryDemo(name?: string): Demo {
    return async (output) => {
        const { lines, print } = storyOn(output);
        const run = (await OWN.get(name ?? '')?.()) ?? (await import('../demo/story')).runRegistryDemo;
        await run(print);
        output.result({ lines }, []);
    };
}

/** Prints a demo as it goes, and keeps its lines for `--json`. */
export function storyOn(output: Output): { lines: string[]; print: (text: string) => void } {
    const lines: string[] = [];
    return {
        lines,
        print(text) {
            lines.push(...text.split('\n'));
            output.early(...text.split('\n'));
        },
    };
}
