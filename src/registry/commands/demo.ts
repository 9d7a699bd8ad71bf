import { InvalidInputError } from '../../../wrappers/common/errors';
import { parsePort } from '../../input/host';
import type { Output } from '../../terminal/output';
import type { ListenOptions } from '../../validation/commands/options';
import { serveUntilStopped } from '../../validation/commands/serve';
import { DEMO_NETWORK } from '../../validation/demo/stage';
import { runValidationDemo } from '../../validation/demo/story';
import { runRegistryDemo } from '../demo/story';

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
