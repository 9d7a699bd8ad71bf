import { parsePort } from '../../input/host';
import { storyOn } from '../../registry/commands/demo';
import type { Demo } from '../../registry/commands/system';
import { DEMO_NETWORK } from '../demo/stage';
import { runValidationDemo } from '../demo/story';
import { serveUntilStopped } from './serve';

export const demo: Demo = async (output, { serve, port, host }) => {
    const listen = serve && { port: parsePort('--port', port, 0), host };
    const { lines, print } = storyOn(output);
    const { blockchain: client, root, trusted } = await runValidationDemo(print);
    if (listen) {
        return serveUntilStopped(output, { ...listen, client, root, trusted, network: DEMO_NETWORK }, lines);
    }
    output.result({ lines }, []);
};
