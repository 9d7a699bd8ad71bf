/** Such as `1,200 listings`. */
export function count(amount: number, one: string, many = `${one}s`): string {
    return `${amount.toLocaleString('en-US')} ${amount === 1 ? one : many}`;
}

const UNITS = [
    ['day', 86_400],
    ['hour', 3600],
    ['minute', 60],
] as const;

/** In the largest whole unit, such as `3 hours`. */
export function roughly(seconds: number): string {
    const [unit, length] = UNITS.find(([, length]) => seconds >= length) ?? ['second', 1];
    return count(Math.floor(seconds / length), unit);
}

/** The chains that most people would not know by their CAIP-2 id. */
const CHAIN_NAMES = new Map([
    ['eip155:1', 'Ethereum'],
    ['eip155:10', 'OP Mainnet'],
    ['eip155:56', 'BNB Smart Chain'],
    ['eip155:100', 'Gnosis'],
    ['eip155:137', 'Polygon'],
    ['eip155:8453', 'Base'],
    ['eip155:42161', 'Arbitrum One'],
    ['eip155:11155111', 'Sepolia testnet'],
    ['ton:-239', 'TON'],
    ['tvm:-239', 'TON'],
    ['ton:-3', 'TON testnet'],
    ['tvm:-3', 'TON testnet'],
]);

export function chainName(chain: string): string | undefined {
    return CHAIN_NAMES.get(chain.trim().toLowerCase());
}
