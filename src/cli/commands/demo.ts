import { InvalidInputError } from '../../../wrappers/common/errors';
import { runRegistryDemo } from '../../demo/registry';
import { runValidationDemo } from '../../demo/validation';
import { DEMO_NETWORK } from '../../demo/validation-stage';
import { parsePort } from '../../input/host';
import type { Output } from '../output';
import type { ListenOptions } from '../validation-options';
import { serveUntilStopped } from './validation-serve';

type Options = ListenOptions & { serve?: true };

export async function demo(output: Output, name: string | undefined, options: Options): Promise<void> {
    if (name !== undefined && name !== 'validation') {
        throw new InvalidInputError('demo', 'takes the word validation, or nothing');
    }
    if (options.serve && name === undefined) {
        throw new InvalidInputError('--serve', 'is for `demo validation`');
    }
    const lines: string[] = [];
    const print = (text: string) => lines.push(...text.split('\n'));
    if (options.serve) {
        const listen = { port: parsePort('--port', options.port, 0), host: options.host };
        const { blockchain: client, root, trusted } = await runValidationDemo(print);
        return serveUntilStopped(output, { ...listen, client, root, trusted, network: DEMO_NETWORK }, lines);
    }
    await (name === 'validation' ? runValidationDemo : runRegistryDemo)(print);
    output.result({ lines }, lines);
}
