// The demo's chain, co-signers and service, for a whole test file.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { requestHash } from '../../../src';
import { runWrites } from '../../../src/chain/write/pipeline';
import { saveVerifier } from '../../../src/registry/operations/membership';
import { rebuild } from '../../../src/sources/compile/rebuild';
import { DEMO_KEY, Stage, startStage } from '../../../src/sources/demo/stage';
import { testKeys, testSettings } from '../../support/keys';
import { uploadForm } from './upload';

export const funcBundle = (sources: Record<string, string>, targets = ['main.fc']) => ({
    compiler: 'func',
    version: '0.4.6',
    targets,
    files: Object.entries(sources).map(([filename, content]) => ({ filename, content })),
});

export const throwing = (code: number) => funcBundle({ 'main.fc': `() recv_internal() impure { throw(${code}); }` });

export function useStage() {
    const folder = mkdtempSync(path.join(tmpdir(), 'verifier-sources-'));
    const world = {
        folder,
        stage: undefined as Stage,
        async post(body, key = DEMO_KEY) {
            const response = await fetch(`${world.stage.url}/api/v1/verify`, {
                method: 'POST',
                headers: { 'x-verifier-key': key },
                body,
            });
            return { status: response.status, ...((await response.json()) as Record<string, string>) };
        },
        async upload(bundle, codeHash?: Buffer, address?: string) {
            const form = uploadForm(bundle, codeHash ?? (await rebuild(bundle)).codeHash, address);
            for (;;) {
                const answer = await world.post(form);
                if (answer.status !== 429) {
                    return answer;
                }
            }
        },
        /** Another verifier, whose one key signs anything. */
        async ownVerifier(name: string) {
            const { session, publisher, verifierRegistry } = world.stage;
            const keys = testKeys(name, 1);
            await runWrites(session, (perform) => perform(saveVerifier(verifierRegistry, testSettings(name, 1, keys))));
            const collect = async (request) => ({ ...request, signatures: [keys[0].sign(requestHash(request))] });
            return { ...publisher, verifier: name, collect };
        },
        balance: async () => (await world.stage.session.client.account(world.stage.session.payer.address)).balance,
    };
    beforeAll(async () => {
        process.env.no_proxy = '127.0.0.1';
        world.stage = await startStage({ port: 0, folder, project: '.', log() {} });
    });
    afterAll(async () => {
        await world.stage.close();
        rmSync(folder, { recursive: true });
    });
    return world;
}
