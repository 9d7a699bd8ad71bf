import { Message } from '@ton/core';
import { summarise } from '../chain';
import { Account, Emulator } from './emulator';

/** One transaction, as a model wants to see it: its codes, charges and messages, and the account afterwards. */
export async function deliver(emulator: Emulator, account: Account, message: Message, now: number) {
    const { transaction, after } = await emulator.execute(account, message, now);
    return { ...summarise(transaction), after };
}

export type Delivery = Awaited<ReturnType<typeof deliver>>;
