import { createRequire } from 'node:module';
import path from 'node:path';
import { inJobFolder } from '../../compilers/job-runner';
import { formatAddress } from '../../input/address';
import { parsePort } from '../../input/host';
import { storyOn } from '../../registry/commands/demo';
import type { Demo } from '../../registry/commands/system';
import { DEMO_KEY, startStage } from '../demo/stage';
import { registryBundle, runSourcesDemo } from '../demo/story';
import { serveUntilStopped } from './serve';

export const demo: Demo = (output, { serve, port, host }) =>
    inJobFolder(async (folder) => {
        const listen = serve ? { port: parsePort('--port', port, 0), host } : { port: 0 };
        const root = path.dirname(createRequire(__filename).resolve('ton-verifier-registry/package.json'));
        const bundle = registryBundle(root);
        const { lines, print } = storyOn(output);
        print("Source verification on an embedded TON chain, at mainnet's prices.");
        const stage = await startStage({ ...listen, folder, project: root, log: (line) => output.note(line) });
        await runSourcesDemo(stage, bundle, print).catch(async (error: unknown) => {
            await stage.close();
            throw error;
        });
        if (!serve) {
            await stage.close();
            return output.result({ lines }, []);
        }
        output.early('');
        const variables = `BLUEPRINT_VERIFY_BACKEND=${stage.url} BLUEPRINT_VERIFY_API_KEY=${DEMO_KEY}`;
        await serveUntilStopped(
            output,
            stage,
            { lines },
            {
                'These sources': `${stage.url}/${formatAddress(stage.verifierRegistry, 'local')}`,
                'Verify another': `${variables} npx blueprint verify ValidationEntry`,
            },
        );
    });
