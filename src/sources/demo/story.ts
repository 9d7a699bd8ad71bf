import { readFileSync } from 'node:fs';
import path from 'node:path';
import { verifierRegistryCode } from '../../../wrappers/compiled/VerifierRegistry';
import { reportLines } from '../../chain/outcome/report';
import { runWrites } from '../../chain/write/pipeline';
import { formatAddress } from '../../input/address';
import { toHex } from '../../input/bytes';
import { Narrator } from '../../registry/demo/narrator';
import { QuorumError } from '../../registry/quorum/collect';
import { findTools } from '../compile/rebuild';
import { type Bundle, compilerName, type SourceFile } from '../model/manifest';
import { publishSources } from '../operations/publish';
import { SourcesReader } from '../reader/reader';
import type { Stage } from './stage';

const ENTRY_FILE = 'contracts/verifier-registry/main.fc';
const FUNC_VERSION = '0.4.6';

/** Verifies the verifier registry's own sources, and reads them back. */
export async function runSourcesDemo(stage: Stage, bundle: Bundle, print: (line: string) => void): Promise<void> {
    const { publisher, verifierRegistry: address } = stage;
    const { client, network, payer } = stage.session;
    const narrator = new Narrator(print);
    const session = { ...stage.session, note() {} };
    const codeHash = verifierRegistryCode().hash();
    const publish = (bundle: Bundle) =>
        runWrites(session, (perform) =>
            perform(publishSources(publisher, { bundle, codeHash, address, grade: 'verified' })),
        );
    const balance = async () => (await client.account(payer.address)).balance;

    narrator.step('Deploy both registries, register "acme" with 2 of 3 keys, and start its three co-signers');
    narrator.say(`Verifier registry: ${formatAddress(address, network)}`);
    narrator.say(`Sources registry:  ${formatAddress(publisher.sourcesRegistry, network)}`);

    narrator.step("Offer the verifier registry's own sources, with its check of the quorum taken out");
    const before = await balance();
    const files = bundle.files.map((file) => ({
        ...file,
        content: file.content.replace(/^ +require_quorum\(.*/m, ''),
    }));
    try {
        await publish({ ...bundle, files });
    } catch (error) {
        if (!(error instanceof QuorumError)) {
            throw error;
        }
        error.message.split('\n').forEach((line) => narrator.say(line));
    }
    narrator.say(`The wallet paid ${before - (await balance())} nanotons.`);

    narrator.step(
        `Offer the true sources, ${bundle.files.length} files. Each co-signer compiles and grades them for itself`,
    );
    reportLines(await publish(bundle)).forEach((line) => narrator.say(line));

    narrator.step("Read them back by the contract's address, through the gateway, checking each content id");
    const reader = new SourcesReader(client, publisher.sourcesRegistry, { gateways: [stage.url] });
    for (const voucher of (await reader.findAll(address)).vouchers) {
        const manifest = await reader.getManifest(voucher);
        const read = await reader.getFiles(manifest);
        const same = read.filter(({ filename, content }) =>
            bundle.files.some((own) => own.filename === filename && own.content === content),
        );
        narrator.say(`"${voucher.name}" vouches for the code ${toHex(voucher.codeHash)}`);
        narrator.say(
            `${voucher.url} lists ${read.length} files, for ${compilerName(manifest)}, with the grade "${manifest.statedGrade}".`,
        );
        narrator.say(`${same.length} of them are the same as those on this disk.`);
    }
}

export function registryBundle(root: string): Bundle {
    const read = (filename: string): SourceFile => ({
        filename,
        content: readFileSync(path.join(root, filename), 'utf8'),
    });
    const entry = read(ENTRY_FILE);
    // The entry file includes all the others.
    const included = [...entry.content.matchAll(/^#include "(.+)";/gm)].map(([, name = '']) =>
        read(path.posix.join(path.posix.dirname(ENTRY_FILE), name)),
    );
    const bundle = { compiler: 'func', version: FUNC_VERSION, targets: [ENTRY_FILE], files: [entry, ...included] };
    return { ...bundle, npmVersion: findTools(bundle, root).release };
}
