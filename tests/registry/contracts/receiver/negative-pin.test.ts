import { beginCell, toNano } from '@ton/core';
import { createShardAccount } from '@ton/sandbox';
import { buildOutgoingMessage, ReceiverExitCode, verifierId } from '../../../../src';
import { createChain, send, START_TIME } from '../../../support/chain';
import { contractCode } from '../../../support/code';
import { testAddress } from '../../../support/keys';
import { ADMIN, PAYLOAD, SENDER } from '../../../support/registry';

test.each([
    ['any verifier', -1n, 0],
    ['nobody', -2n, ReceiverExitCode.wrongVerifier],
])('%s matches the pinned id %d', async (_, pin, exitCode) => {
    const chain = await createChain();
    const [registry, target] = [testAddress('registry'), testAddress('receiver')];
    const data = beginCell().storeAddress(registry).storeInt(pin, 256).endCell();
    const account = { address: target, code: contractCode('SignedPinReceiver'), data, balance: toNano(1) };
    await chain.setShardAccount(target, createShardAccount(account));

    const description = {
        verifierId: verifierId('acme'),
        validUntil: START_TIME,
        sender: SENDER,
        target,
        payload: PAYLOAD,
    };
    const body = buildOutgoingMessage({ kind: 'verified', description, admin: ADMIN });
    expect((await send(chain, { from: registry, to: target, body })).exitCode).toBe(exitCode);
});
