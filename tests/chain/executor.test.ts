import { beginCell, Cell, toNano } from '@ton/core';
import { LiveBlockchain } from '../../src/localnet/live-blockchain';

test('a cell deep enough to crash the emulator is an error, and the chain goes on', async () => {
    const chain = await LiveBlockchain.start();
    const wallet = await chain.treasury('wallet');
    const body = Array.from({ length: 500 }).reduce<Cell>((cell) => beginCell().storeRef(cell).endCell(), Cell.EMPTY);
    await expect(wallet.send({ to: wallet.address, value: toNano(1), body })).rejects.toThrow('emulator crashed');
    expect((await wallet.send({ to: wallet.address, value: toNano(1) })).transactions).toHaveLength(2);
});
