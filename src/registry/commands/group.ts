import { existsSync, mkdirSync, readdirSync, rmSync } from 'node:fs';
import path from 'node:path';
import { InvalidInputError } from '../../../wrappers/common/errors';
import { parseBytes, toHex } from '../../input/bytes';
import { claimFile } from '../../input/files/claim';
import { fileError, readInputFile } from '../../input/files/read';
import { replaceSecretFile, syncFolder, writeFileAtomically } from '../../input/files/write';
import { parseNetwork } from '../../input/network';
import { parseCount } from '../../input/texts';
import { readKeyFile } from '../../signer/key-file/key-file';
import type { Output } from '../../terminal/output';
import { askPassphrase, unusedPassphrase } from '../../terminal/passphrase';
import { type Ceremony, createCeremony, fingerprintOf, formatCeremony, parseCeremony } from '../threshold/ceremony';
import { formatGroup, parseGroup } from '../threshold/group';
import { ROUNDS } from '../threshold/messages';
import { parseShare } from '../threshold/private-files';
import { ceremonyStep } from '../threshold/step';
import { parseVerifierFile } from '../verifier-file';
import { termsOf } from './group-file';

const [CEREMONY_FILE, GROUP_FILE] = ['ceremony.json', 'group.json'];
/** A mail program may add to the name. */
const MESSAGE_FILE = /round.*\.json$/i;

export function init(
    output: Output,
    folder: string,
    options: { network: string; member?: string[]; roster?: string; threshold?: string },
): void {
    const verifier = options.roster === undefined ? undefined : readInputFile(options.roster, parseVerifierFile);
    const members =
        options.member?.map((key) => parseBytes('--member', key, 32)) ??
        verifier?.backends.map(({ publicKey }) => publicKey);
    const threshold =
        options.threshold === undefined ? verifier?.threshold : parseCount('--threshold', options.threshold);
    if (!members || threshold === undefined) {
        throw new InvalidInputError(
            'group init',
            'needs --threshold and each --member, or a verifier file as --roster',
        );
    }
    const ceremony = createCeremony({ network: parseNetwork('--network', options.network), threshold, members });
    const file = path.join(folder, CEREMONY_FILE);
    inFolder(folder, () => mkdirSync(folder, { recursive: true }));
    writeFileAtomically(file, formatCeremony(ceremony), { replace: false });
    output.result({ file, fingerprint: toHex(fingerprintOf(ceremony)), threshold, members: members.map(toHex) }, [
        ...termsOf(ceremony),
        `Send ${file} to every member. Each puts it in a folder of its own, and runs:`,
        '  verifier-registry group step FOLDER --key ITS_KEY_FILE --share NEW_SHARE_FILE',
    ]);
}

export async function step(output: Output, folder: string, options: { key: string; share: string }): Promise<void> {
    const ceremony = readInputFile(path.join(folder, CEREMONY_FILE), parseCeremony);
    const key = readKeyFile(options.key);
    if (key.network !== ceremony.network) {
        throw new InvalidInputError(
            options.key,
            `is a key for ${key.network}, and the ceremony is for ${ceremony.network}`,
        );
    }
    output.note(...unusedPassphrase(key));
    const privateKey = await key.open(askPassphrase);
    const progressFile = `${options.share}.progress`;
    // Two runs at once could each sign a round of their own.
    const inUse = (where: string) => new InvalidInputError(options.share, `is in use by another step ${where}`);
    const release = inFolder(options.share, () => claimFile(path.resolve(progressFile), inUse));
    try {
        if (
            existsSync(options.share) ||
            (await advance(output, { ceremony, privateKey, folder, progressFile, ...options }))
        ) {
            finish(output, { ceremony, privateKey, folder, progressFile, ...options });
        }
    } finally {
        release();
    }
}

interface Member {
    ceremony: Ceremony;
    privateKey: Buffer;
    folder: string;
    /** The names of its files. */
    share: string;
    progressFile: string;
}

/** True once the share file is written. */
async function advance(
    output: Output,
    { ceremony, privateKey, folder, share, progressFile }: Member,
): Promise<boolean> {
    const read = (file: string) => readInputFile(file, (bytes) => bytes);
    const names = inFolder(folder, () => readdirSync(folder)).filter(
        (name) => MESSAGE_FILE.test(name) && !name.startsWith('.'),
    );
    const files = names.map((name) => path.join(folder, name));
    const progress = existsSync(progressFile) ? read(progressFile) : undefined;
    output.note(`Checking ${files.length} messages…`);
    const messages = Object.fromEntries(files.map((file) => [file, read(file)]));
    const done = await ceremonyStep({ ceremony, privateKey, progress, messages }).catch((error: unknown) => {
        throw error instanceof InvalidInputError && error.field === 'progress'
            ? new InvalidInputError(progressFile, error.problem)
            : error;
    });

    // Saved first, so that nothing is sent that a restart would sign differently.
    replaceSecretFile(progressFile, done.progress);
    const own = Object.entries(done.messages).map(([name, text]) => ({ file: path.join(folder, name), text }));
    own.filter(({ file }) => !existsSync(file)).forEach(({ file, text }) =>
        writeFileAtomically(file, text, { replace: false }),
    );
    if (done.result) {
        writeFileAtomically(share, done.result.share, { replace: false, secret: true });
        syncFolder(path.dirname(share));
        return true;
    }
    const { member, round, waitingFor } = done;
    const send = own.map(({ file }) => file);
    const check = 'Check these terms, and compare the fingerprint with the other members by a way that you trust.';
    output.result({ done: false, member, round, send, waitingFor }, [
        ...(progress ? [] : [...termsOf(ceremony), check, '']),
        `You are member ${member}, in round ${round} of ${ROUNDS}.`,
        `Send to every other member, by any means, what they lack of: ${send.join(', ')}`,
        `Put the round ${round} files of members ${waitingFor.join(', ')} in ${folder}, and run this command again.`,
        `Keep ${progressFile} until the end, and send it to nobody.`,
    ]);
    return false;
}

function finish(output: Output, { ceremony, privateKey, folder, share, progressFile }: Member): void {
    const { group } = readInputFile(share, (bytes) => parseShare(bytes, privateKey));
    if (!fingerprintOf(group).equals(fingerprintOf(ceremony))) {
        throw new InvalidInputError(share, 'is a share of another group, and is never replaced; choose another name');
    }
    const file = path.join(folder, GROUP_FILE);
    if (!existsSync(file)) {
        writeFileAtomically(file, formatGroup(group), { replace: false });
    } else if (!readInputFile(file, parseGroup).publicKey.equals(group.publicKey)) {
        throw new InvalidInputError(file, 'is the file of another group; move it away');
    }
    // With it and the messages, the share could be worked out again.
    rmSync(progressFile, { force: true });
    const publicKey = toHex(group.publicKey);
    output.result({ done: true, publicKey, group: file, share }, [
        `The group is made, and all ${group.members.length} members have confirmed it. Its key is ${publicKey}.`,
        `Make sure that every other member has your files from ${folder}, since they need them to finish.`,
        `Back up ${share} with your key file, and give it to your co-signer as --share.`,
        `${file} is public. Give it as --group to \`register\` or \`update\`, and to \`collect\`.`,
    ]);
}

function inFolder<T>(name: string, work: () => T): T {
    try {
        return work();
    } catch (error) {
        throw error instanceof InvalidInputError ? error : fileError(name, error);
    }
}
