import { existsSync, mkdirSync, readdirSync } from 'node:fs';
import path from 'node:path';
import { InvalidInputError, VerifierRegistryError } from '../../../wrappers/common/errors';
import { findingLine } from '../../compilers/examine/grade';
import { formatAddress, formatWalletAddress } from '../../input/address';
import { formatKey, toHex } from '../../input/bytes';
import { fileError } from '../../input/files/read';
import { writeFileAtomically } from '../../input/files/write';
import { normaliseName, parseVerifierId } from '../../registry/verifier-name';
import { fieldLines, type Output } from '../../terminal/output';
import { type Check, checkView, checkVoucher } from '../compile/check';
import { filenamesOf } from '../model/manifest';
import { buildName, loadBundle, loadManifest, readable } from '../reader/bundle';
import { SourcesReader, type Voucher } from '../reader/reader';
import { parseTarget } from '../reader/target';
import { STANDINGS, viewOf } from '../reader/view';
import type { CompileOptions, PlaceOptions, StoreOptions } from './options';
import { compileMsOf, connectToSources, contentOf } from './place';

type Options = PlaceOptions & StoreOptions & CompileOptions & { verifier?: string[] };

const NOBODY =
    'Nobody that was asked vouches for sources of this code. A verifier that has left is asked only by --verifier';
const MANIFEST_FILE = 'manifest.json';
const EXIT_CODES = [
    ['mismatch', 2],
    ['could-not-run', 1],
    ['matches only', 3],
] as const;

export async function show(output: Output, target: string, options: Options): Promise<void> {
    const compileMs = compileMsOf(options);
    const { network, sourcesRegistry, codeHash, vouchers } = await lookUp(target, options);
    const registry = formatAddress(sourcesRegistry, network);
    output.early(...fieldLines({ 'Code hash': toHex(codeHash), 'Sources registry': registry }));
    const views = [];
    for (const voucher of vouchers) {
        const result = await checkVoucher(contentOf(options, network), voucher, { compileMs });
        const fields = fieldLines({
            'Vouched for by': `${nameOf(voucher)}, ${STANDINGS[voucher.standing]}`,
            ...(voucher.admin && { 'Its admin then': formatWalletAddress(voucher.admin, network) }),
            Manifest: voucher.url,
            Grade: result.grade ?? (result.outcome === 'mismatch' ? 'none: the files give other code' : 'not known'),
        });
        output.early('', ...fields, ...result.detail.split('\n'), ...gradeLines(result));
        views.push({ ...viewOf(voucher, network), ...checkView(result) });
    }
    output.result({ codeHash: toHex(codeHash), registry, vouchers: views }, [
        '',
        vouchers.length > 0 ? 'Anyone can be a verifier, so each grade was worked out here.' : `${NOBODY}.`,
    ]);
}

/** The findings, and what a grade leaves to the reader. */
function gradeLines({ grade, findings, asm }: Check): string[] {
    const unread = asm.length > 0 ? 'what these asm functions do:' : 'whether names and comments are honest.';
    return [
        ...findings.map((finding) => `  ${findingLine(finding)}.`),
        ...(grade ? [`Not checked: whether the contract is safe, and ${unread}`] : []),
        ...asm.map(({ file, line, name }) => `  ${file}:${line}: ${name}`),
    ];
}

export async function get(output: Output, target: string, given: string | undefined, options: Options): Promise<void> {
    const { network, codeHash, vouchers } = await lookUp(target, options);
    const [voucher] = vouchers;
    if (!voucher) {
        throw new VerifierRegistryError(NOBODY);
    }
    if (vouchers.length > 1 && options.verifier === undefined) {
        throw new InvalidInputError('--verifier', `is needed, to choose among ${vouchers.map(nameOf).join(', ')}`);
    }
    const folder = given ?? `sources-${toHex(codeHash).slice(0, 8)}`;
    requireEmpty(folder);
    const content = contentOf(options, network);
    const { manifest, bytes } = await loadManifest(content, voucher);
    const bundle = await loadBundle(content, manifest);
    const files = [...new Set([...bundle.files, ...readable(bundle).files])];
    for (const { filename, content } of [...files, { filename: MANIFEST_FILE, content: bytes }]) {
        const file = path.join(folder, filename);
        mkdirSync(path.dirname(file), { recursive: true });
        writeFileAtomically(file, content, { replace: false });
    }
    const names = [...filenamesOf(files), MANIFEST_FILE];
    output.result({ codeHash: toHex(codeHash), voucher: viewOf(voucher, network), folder, files: names }, [
        ...names.map((name) => path.join(folder, name)),
        `${nameOf(voucher)} (${STANDINGS[voucher.standing]}) vouches for these, with ${buildName(bundle)}.`,
        'They have not been compiled or graded here; `sources check` does that.',
    ]);
}

/** The exit code is that of the worst: 2 for other code, 1 if it could not run, 3 for matches only, 0 for verified. */
export async function check(output: Output, target: string, options: Options): Promise<void> {
    const compileMs = compileMsOf(options);
    const { network, codeHash, vouchers } = await lookUp(target, options);
    if (vouchers.length === 0) {
        throw new VerifierRegistryError(NOBODY);
    }
    const content = contentOf(options, network);
    const checks = [];
    for (const voucher of vouchers) {
        output.note(`Compiling the sources that ${nameOf(voucher)} vouches for…`);
        const result = await checkVoucher(content, voucher, { compileMs });
        const line = `${nameOf(voucher)}: ${result.outcome.replaceAll('-', ' ')}. ${result.detail}`;
        output.early(...line.split('\n'), ...(result.grade ? [`Grade: ${result.grade}`] : []), ...gradeLines(result));
        checks.push({ ...viewOf(voucher, network), ...checkView(result) });
    }
    const words = checks.map(({ grade, outcome }) => grade ?? outcome);
    process.exitCode = EXIT_CODES.find(([word]) => words.includes(word))?.[1] ?? 0;
    output.result({ codeHash: toHex(codeHash), checks }, []);
}

async function lookUp(text: string, options: Options) {
    const { client, network, sourcesRegistry } = connectToSources(options);
    const target = parseTarget('address', text, network);
    // A name is kept as text, so that it can be shown even if its verifier has left.
    const verifiers = options.verifier?.map((name) => {
        const id = parseVerifierId('--verifier', name);
        return /^(0x)?[0-9a-f]{64}$/i.test(name.trim()) ? id : normaliseName(name);
    });
    return {
        network,
        sourcesRegistry,
        ...(await new SourcesReader(client, sourcesRegistry).findAll(target, verifiers)),
    };
}

function nameOf({ name, verifierId }: Voucher): string {
    return name === null ? formatKey(verifierId) : JSON.stringify(name);
}

/** So that no file is replaced, and no link in it is followed. */
function requireEmpty(folder: string): void {
    let names;
    try {
        names = existsSync(folder) ? readdirSync(folder) : [];
    } catch (error) {
        throw fileError(folder, error);
    }
    if (names.length > 0) {
        throw new InvalidInputError(folder, 'is not empty; name a new folder');
    }
}
