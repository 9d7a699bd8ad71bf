// Mistakes in a listing that can be seen without its chain. A listing is for good.
import { keccak_256 } from '@noble/hashes/sha3';
import { InvalidInputError } from '../../../wrappers/common/errors';
import type { DeploymentProfile } from '../../../wrappers/validation/types';
import { parseAddress } from '../../input/address';
import { toHex } from '../../input/bytes';
import { checkVisible } from '../../input/texts';
import { comparableChain } from './foreign-address';
import { formatTime } from './wording';

const TON = { form: /^(0|-?[1-9]\d*|local)$/, advice: 'a global id: "tvm:-239" is TON, and "tvm:-3" its testnet' };
/** What each namespace of CAIP-2 allows after its colon. Others are not checked. */
const REFERENCES = new Map([
    ['eip155', { form: /^[1-9]\d*$/, advice: 'a chain id in decimal: "eip155:1" is Ethereum' }],
    ['tvm', TON],
    ['ton', TON],
    ['bip122', { form: /^[0-9a-f]{32}$/, advice: "the first 32 hex digits of the genesis block's hash" }],
    ['solana', { form: /^[1-9A-HJ-NP-Za-km-z]{32}$/, advice: 'the first 32 characters of the genesis hash' }],
]);
/** A date counts from midnight UTC, and today begins this much earlier in Kiribati. */
const EARLIEST_ZONE_SECONDS = 14 * 3600;

export function checkNewListing(field: string, listing: DeploymentProfile, now: number): void {
    const { chain, address, deployedAt, commit, artifacts } = listing;
    const [namespace = '', reference = ''] = chain.split(':');
    const rule = REFERENCES.get(namespace);
    if (rule && !rule.form.test(reference)) {
        throw new InvalidInputError(`${field}.chain`, `must have ${rule.advice}`);
    }
    if (namespace === 'eip155' && breaksEip55(address)) {
        throw new InvalidInputError(
            `${field}.address`,
            'fails its EIP-55 checksum; look for a typing mistake, and copy it again',
        );
    }
    if (comparableChain(chain) === 'tvm:-239') {
        parseAddress(`${field}.address`, address, 'mainnet');
    }
    if (deployedAt > now + EARLIEST_ZONE_SECONDS) {
        throw new InvalidInputError(`${field}.deployedAt`, `is ${formatTime(deployedAt)}, which is in the future`);
    }
    checkVisible(`${field}.commit`, commit);
    artifacts.forEach(({ name }, index) => checkVisible(`${field}.artifacts[${index}].name`, name));
}

/** An address all in one case has no checksum. */
function breaksEip55(address: string): boolean {
    const digits = address.slice(2);
    const lower = digits.toLowerCase();
    const hash = toHex(keccak_256(lower));
    const checksummed = [...lower].map((digit, at) => (hash.charAt(at) >= '8' ? digit.toUpperCase() : digit)).join('');
    return ![lower, digits.toUpperCase(), checksummed].includes(digits);
}
