import { type Address, Cell, toNano } from '@ton/core';
import { NotDeployedError } from '../../../wrappers/common/errors';
import { explainValidationCode } from '../../../wrappers/validation/exit-codes';
import type { ValidationRegistryConfig } from '../../../wrappers/validation/ValidationRecord';
import { ValidationRegistry } from '../../../wrappers/ValidationRegistry';
import { isActive } from '../../chain/node/connection';
import { keptByFirst } from '../../chain/outcome/cost';
import { formatTon, refusedBy } from '../../chain/outcome/outcome';
import type { Write } from '../../chain/write/write';
import { deployReceiver } from '../../registry/operations/funding';

/** Each write through the root tops it up to 20 years of rent, so it needs little to start with. */
export const DEFAULT_ROOT_RESERVE = toNano('0.1');

/** Deploys a root, whose address follows from `config`. What gas leaves of `reserve` pays its rent. */
export function deployRoot(config: ValidationRegistryConfig, reserve: bigint): Write & { address: Address } {
    const words = { name: 'validation registry', risk: 'It could write in the name of any staked validator' };
    return deployReceiver(ValidationRegistry.createFromConfig(config), config.verifierRegistry, reserve, words);
}

/** Gives `value` to the rent of a record, an entry or a bounty. */
export function topUpAccount(account: Address, value: bigint): Write {
    return {
        id: `top-up ${account.toRawString()} ${value}`,
        async prepare({ client }) {
            if (!(await isActive(client, account))) {
                throw new NotDeployedError('That account does not exist or is frozen, so a top-up would be lost');
            }
            // Rent is charged before a bounceable message is credited, so one would freeze an account deep in debt.
            return { to: account, value, body: Cell.EMPTY, bounce: false };
        },
        keptAs: keptByFirst('rent'),
        judge: (trace) =>
            trace.exitCode === 0
                ? {
                      status: 'delivered',
                      summary: `${formatTon(value)}, less gas, is added to its rent, and cannot be withdrawn.`,
                  }
                : refusedBy('The account', trace, explainValidationCode),
    };
}
