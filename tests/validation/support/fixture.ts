// A validation registry on the builds under test, driven by raw messages with no wallet behind them.
import { Address, beginCell, Cell, toNano } from '@ton/core';
import { buildOutgoingMessage, type MessageDescription, verifierId } from '../../../src';
import {
    type Author,
    buildChange,
    type Change,
    deploymentKey,
    projectKey,
    type StoredEntry,
    ValidationRegistry,
    validatorKey,
} from '../../../src/validation';
import { RECORD_KINDS, type RecordKind, ValidationOp } from '../../../wrappers/validation/constants';
import { send, SendParams } from '../../support/chain';
import { contractCode } from '../../support/code';
import { testAddress, TestKey } from '../../support/keys';
import { PriceList } from '../../support/prices';
import { ADMIN, deployRegistry, SENDER, STRANGER } from '../../support/registry';
import { DEPLOYMENT, PROJECT, PROOF_VERIFIER, VALIDATOR } from './samples';

/** Enough for the largest change at any price list. */
export const AMPLE = toNano(100);
export const QUERY_ID = 0x0123456789abcdefn;

export const OWNER = testAddress('owner');
export const CHECKER = testAddress('checker');
export const FUNDER = testAddress('funder');

export const wallet = (address: Address): Author => ({ address, verifierId: null });
export const staked = (name: string, admin = ADMIN): Author => ({ address: admin, verifierId: verifierId(name) });

type Account = { address: Address };
type Overrides = Partial<Pick<SendParams, 'value' | 'bounce' | 'init'>>;

/** A cell passes as it is, so that the wrappers' own refusals stay out of the way. */
export const changeCell = (change: Change | Cell) => (change instanceof Cell ? change : buildChange(change));

export const beginBody = (op: number) => beginCell().storeUint(op, 32).storeUint(QUERY_ID, 64);
export const writeBody = (change: Change | Cell) =>
    beginBody(ValidationOp.write).storeRef(changeCell(change)).endCell();

export const validationCode = () => ({
    record: contractCode('ValidationRecord'),
    entry: contractCode('ValidationEntry'),
    bounty: contractCode('ValidationBounty'),
});

/** A verifier registry, and a root with an empty log. */
export async function deployValidation({ prices = 'emulator' as PriceList } = {}) {
    const verifiers = await deployRegistry({ prices });
    const { chain } = verifiers;
    const root = ValidationRegistry.createFromConfig({ verifierRegistry: verifiers.address }, validationCode());
    await send(chain, { from: STRANGER, to: root.address, value: toNano('0.1'), init: root.init });

    const quorums = new Map<bigint, TestKey[]>();

    const write = (from: Address, record: Account, change: Change | Cell, overrides: Overrides = {}) =>
        send(chain, { from, to: record.address, body: writeBody(change), value: AMPLE, ...overrides });

    /** What a staked verifier signs. SENDER pays, unless `fields` name another. */
    const describe = (
        author: Author,
        record: Account,
        change: Change | Cell,
        fields: Partial<MessageDescription> = {},
    ) => ({
        verifierId: author.verifierId,
        validUntil: chain.now + 600,
        sender: SENDER,
        target: record.address,
        payload: changeCell(change),
        ...fields,
    });

    /** The verifier registry's message, without its transaction: the author need not have staked. */
    const deliver = (author: Author, description: MessageDescription, overrides: Overrides = {}) => {
        const body = buildOutgoingMessage({ kind: 'verified', description, admin: author.address });
        return send(chain, { from: verifiers.address, to: description.target, body, value: AMPLE, ...overrides });
    };

    /** The outcome starts at the record, for either kind of author. */
    const writeAs = (author: Author, record: Account, change: Change | Cell, overrides?: Overrides) =>
        author.verifierId === null
            ? write(author.address, record, change, overrides)
            : deliver(author, describe(author, record, change), overrides);

    const recordState = ({ address }: Account) => root.getRecord(chain.provider(address));

    /** Writes a change that must be logged by `record`. */
    async function commit(author: Author, record: Account, change: Change) {
        const { all } = await writeAs(author, record, change);
        if (all.some(({ exitCode, actionCode }) => exitCode || actionCode)) {
            throw new Error(`${change.kind} failed: ${all.map(({ exitCode }) => exitCode).join(' ')}`);
        }
    }

    return {
        chain,
        verifiers,
        root,
        write,
        describe,
        deliver,
        writeAs,
        commit,
        recordState,
        balance: ({ address }: Account) => verifiers.balance(address),

        /** Registers a 2-of-3 verifier in the verifier registry, for `forward`. */
        async stake(name: string, admin = ADMIN) {
            const { keys } = await verifiers.register(name, 2, 3, { from: admin });
            quorums.set(verifierId(name), keys.slice(0, 2));
            return staked(name, admin);
        },

        /** Signs a description and sends it through the verifier registry. */
        forward: (description: MessageDescription, overrides: Overrides = {}) =>
            verifiers.forward(description, quorums.get(description.verifierId), { value: AMPLE, ...overrides }),

        /** A project with one proof verifier. */
        async createProject(owner = OWNER, id = 1n) {
            const key = projectKey(owner, id);
            const record = root.record('project', key);
            await commit(wallet(owner), root, { kind: 'createProject', id, profile: PROJECT });
            await commit(wallet(owner), record, { kind: 'describeProofVerifier', number: 0, profile: PROOF_VERIFIER });
            return Object.assign(record, { key });
        },

        async addDeployment(project: Account & { key: bigint }, profile = DEPLOYMENT, owner = OWNER) {
            const change = { kind: 'addDeployment', proofVerifier: 0, profile } as const;
            await commit(wallet(owner), project, change);
            const key = deploymentKey(project.key, change);
            return Object.assign(root.record('deployment', key), { key });
        },

        async registerValidator(author: Author, profile = VALIDATOR) {
            await commit(author, root, { kind: 'registerValidator', profile });
            const key = validatorKey(author);
            return Object.assign(root.record('validator', key), { key, author });
        },

        /** Every entry of a record, with `null` for a gap. Empty if there is no such record. */
        async log(record: Account): Promise<StoredEntry[]> {
            const length = (await recordState(record))?.count ?? 0;
            const entry = (index: number) => chain.openContract(root.entry(record.address, index)).getEntry();
            return Promise.all(Array.from({ length }, (_, index) => entry(index)));
        },
    };
}

export type ValidationFixture = Awaited<ReturnType<typeof deployValidation>>;

/** With OWNER's project and its deployment, and two validators: CHECKER's wallet and the staked verifier `acme`. */
export async function deployPopulated(options?: Parameters<typeof deployValidation>[0]) {
    const fixture = await deployValidation(options);
    const project = await fixture.createProject();
    return {
        ...fixture,
        project,
        deployment: await fixture.addDeployment(project),
        checker: await fixture.registerValidator(wallet(CHECKER)),
        acme: await fixture.registerValidator(await fixture.stake('acme')),
    };
}

export type PopulatedFixture = Awaited<ReturnType<typeof deployPopulated>>;

/** A record's initial state, which anyone can deploy. With a `count` or a `state`, it is a look-alike's. */
export function recordInit({ root }: ValidationFixture, kind: RecordKind, key: bigint, count = 0, state = Cell.EMPTY) {
    const data = beginCell()
        .storeUint(RECORD_KINDS.indexOf(kind), 2)
        .storeUint(key, 256)
        .storeUint(count, 32)
        .storeUint(0, 256)
        .storeRef(root.init.data.refs[0])
        .storeRef(state);
    return { code: root.init.code, data: data.endCell() };
}
