// What no contract here has a function for.
import { Cell, toNano } from '@ton/core';
import { createShardAccount } from '@ton/sandbox';
import { FAMILIES } from '../../tools/families';
import { createChain } from '../support/chain';
import { contractCode } from '../support/code';
import { testAddress } from '../support/keys';

const NO_SUCH_FUNCTION = 11;

test.each(FAMILIES.flatMap(({ contracts }) => contracts))(
    '%s refuses an unknown getter, and pays for no external message',
    async (name) => {
        const chain = await createChain();
        const [address, balance] = [testAddress(name), toNano(1)];
        const account = createShardAccount({ address, code: contractCode(name), data: Cell.EMPTY, balance });
        await chain.setShardAccount(address, account);

        await expect(chain.runGetMethod(address, 'get_nothing')).rejects.toMatchObject({ exitCode: NO_SUCH_FUNCTION });
        const info = { type: 'external-in', dest: address, importFee: 0n } as const;
        await expect(chain.sendMessage({ info, body: Cell.EMPTY })).rejects.toMatchObject({
            exitCode: NO_SUCH_FUNCTION,
        });
        expect((await chain.getContract(address)).balance).toBe(balance);
    },
);
