import { buildOutgoingMessage } from '../../../src';
import { ADMIN, deployRegistry, STAKE } from '../../support/registry';
import { PRICE_LISTS } from '../../support/prices';

test.each(PRICE_LISTS)('a verifier registers, forwards and leaves at %s prices', async (prices) => {
    const fixture = await deployRegistry({ prices });

    const { keys, outcome: joined } = await fixture.register('acme', 3, 5);
    expect(joined).toMatchObject({ exitCode: 0, actionCode: 0, balanceChange: STAKE });
    expect(joined.out[0].value).toBe(joined.value - STAKE - joined.fees);

    const description = fixture.describe('acme');
    const forwarded = await fixture.forward(description, keys.slice(0, 3));
    expect(forwarded).toMatchObject({ exitCode: 0, actionCode: 0, balanceChange: 0n });
    expect(forwarded.out[0].body.equals(buildOutgoingMessage({ kind: 'verified', description, admin: ADMIN }))).toBe(
        true,
    );

    expect((await fixture.registry.getVerifiers()).verifiers.map(({ name }) => name)).toEqual(['acme']);

    const left = await fixture.remove('acme');
    expect(left).toMatchObject({ exitCode: 0, actionCode: 0, balanceChange: -STAKE });
    expect(left.out[0].value).toBe(left.value + STAKE - left.fees);
});
