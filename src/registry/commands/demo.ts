import type { Command } from 'commander';
import { InvalidInputError } from '../../../wrappers/common/errors';
import { addCommand, lazyAction } from '../../terminal/command';
import { withListenOptions } from '../../terminal/options';
import type { Output } from '../../terminal/output';
import type { Demo, System } from './system';

/** `demo` alone runs the registry's own. */
export function addDemoCommand(program: Command, systems: System[]): void {
    const names = systems.map(({ name }) => name);
    const summary = "run a verifier's whole life, or a system that is built on the registry, on an embedded chain";
    withListenOptions(addCommand(program, 'demo', summary, 'demo'))
        .argument('[system]', `one of: ${names.join(', ')}`)
        .option('--serve', "then serve the system's pages and its API")
        .action(
            lazyAction(() =>
                Promise.resolve(async (output: Output, name: string | undefined, options: Parameters<Demo>[1]) => {
                    const system = systems.find((each) => each.name === name);
                    if (name !== undefined && !system) {
                        throw new InvalidInputError('demo', `takes the word ${names.join(' or ')}, or nothing`);
                    }
                    if (options.serve && !system) {
                        throw new InvalidInputError('--serve', `is for \`demo ${names.join('` or `demo ')}\``);
                    }
                    await (system ? await system.loadDemo() : registryDemo)(output, options);
                }),
            ),
        );
}

const registryDemo: Demo = async (output) => {
    const lines: string[] = [];
    await (await import('../demo/story')).runRegistryDemo((text) => lines.push(...text.split('\n')));
    output.result({ lines }, lines);
};
