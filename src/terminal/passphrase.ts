import { createInterface } from 'node:readline';
import { Writable } from 'node:stream';
import { InvalidInputError } from '../../wrappers/common/errors';
import { unusedSettings } from '../input/no-effect';

const VARIABLE = 'VERIFIER_PASSPHRASE';

export function passphraseFromEnvironment(): string | undefined {
    return process.env[VARIABLE] || undefined;
}

/** The warning, if there is a passphrase and the key has none. Whoever set it may think that the key is safe. */
export function unusedPassphrase({ encrypted }: { encrypted: boolean }): string[] {
    return unusedSettings({ [VARIABLE]: !encrypted && passphraseFromEnvironment() }, 'the key file is not encrypted');
}

/** The passphrase of an existing key. */
export async function askPassphrase(): Promise<string> {
    return passphraseFromEnvironment() ?? (await askHidden('Passphrase: '))[0] ?? '';
}

/** The passphrase for a new key. It is typed twice, since a slip would lock the key for good. */
export async function askNewPassphrase(): Promise<string> {
    const [passphrase, repeated] = await askHidden('New passphrase: ', 'The same again: ');
    if (!passphrase || passphrase !== repeated) {
        const problem = passphrase ? 'was not the same twice' : 'is empty';
        throw new InvalidInputError('passphrase', `${problem}, so no key was written`);
    }
    return passphrase;
}

async function askHidden(...questions: string[]): Promise<string[]> {
    if (!process.stdin.isTTY) {
        throw new InvalidInputError('passphrase', `is needed, and there is no terminal to ask on; set ${VARIABLE}`);
    }
    // Readline takes over echoing from the terminal, and echoes into nothing.
    const nowhere = new Writable({ write: (_chunk, _encoding, done) => done() });
    const terminal = createInterface({ input: process.stdin, output: nowhere, terminal: true, historySize: 0 });
    const lines = terminal[Symbol.asyncIterator]();
    const answers: string[] = [];
    try {
        for (const question of questions) {
            process.stderr.write(question);
            const line = await lines.next();
            process.stderr.write('\n');
            if (line.done) {
                throw new InvalidInputError('passphrase', 'was not given');
            }
            answers.push(line.value);
        }
        return answers;
    } finally {
        terminal.close();
    }
}
