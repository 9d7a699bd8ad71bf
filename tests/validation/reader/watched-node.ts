import { Address, Cell } from '@ton/core';
import { Blockchain } from '@ton/sandbox';

type Account = { address: Address };

/** A client of the chain that counts requests, and can give other answers about chosen accounts. */
export function watchedNode(chain: Blockchain) {
    const answers = new Map<string, Cell | Error>();
    let requests: string[] = [];
    let running = 0;

    async function getState(address: Address) {
        requests.push(address.toRawString());
        node.mostAtOnce = Math.max(node.mostAtOnce, ++running);
        await new Promise(setImmediate);
        running--;
        const answer = answers.get(address.toRawString());
        if (answer instanceof Error) {
            throw answer;
        }
        const real = await chain.provider(address).getState();
        return answer ? { ...real, state: { ...real.state, data: answer.toBoc() } } : real;
    }

    const node = {
        mostAtOnce: 0,
        provider: (address: Address) =>
            ({
                getState: () => getState(address),
                get: (name, args) => (requests.push(address.toRawString()), chain.provider(address).get(name, args)),
            }) as never,
        /** With this storage, or by failing. */
        answer: ({ address }: Account, answer: Cell | Error) => answers.set(address.toRawString(), answer),
        recover: () => answers.clear(),
        /** The accounts asked about since the last call, sorted. */
        takeRequests() {
            const taken = requests.sort();
            requests = [];
            return taken;
        },
    };
    return node;
}

export const addressesOf = (...accounts: Account[]) => accounts.map(({ address }) => address.toRawString()).sort();
