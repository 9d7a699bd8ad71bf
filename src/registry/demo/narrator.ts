import { type Address, fromNano, type Transaction } from '@ton/core';
import { receiptOf } from '../../chain/outcome/receipt';

/** Prints a demo's steps from the transactions that they really caused. */
export class Narrator {
    private readonly names = new Map<string, string>();
    private readonly contracts = new Set<string>();
    private steps = 0;

    constructor(readonly print: (line: string) => void) {}

    /** A wallet is named where coins go to it, but its own transactions are not shown. */
    nameWallet(address: Address, name: string): void {
        this.names.set(address.toRawString(), name);
    }

    nameContract(address: Address, name: string): void {
        this.nameWallet(address, name);
        this.contracts.add(address.toRawString());
    }

    step(title: string, { transactions = [] }: { transactions?: Transaction[] } = {}): void {
        this.print(`\n${++this.steps}. ${title}`);
        for (const transaction of transactions) {
            const info = transaction.inMessage?.info;
            if (info?.type === 'internal' && this.contracts.has(info.dest.toRawString())) {
                const { exitCode, gas, fees, sent } = receiptOf(transaction);
                const result = exitCode === 0 ? 'ok' : `exit code ${exitCode ?? 'none'}`;
                const cost = `${gas.toLocaleString('en-US')} gas, fees ${fromNano(fees)} TON`;
                this.say(`${this.nameOf(info.dest)} got ${fromNano(info.value.coins)} TON: ${result}, ${cost}`);
                for (const { to, value, bounced } of sent) {
                    this.say(`  ${bounced ? 'bounced' : 'sent'} ${fromNano(value)} TON to ${this.nameOf(to)}`);
                }
            }
        }
    }

    say(line: string): void {
        this.print(`   ${line}`);
    }

    private nameOf(address: Address): string {
        return this.names.get(address.toRawString()) ?? address.toString();
    }
}
