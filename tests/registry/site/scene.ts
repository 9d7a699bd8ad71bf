import { toNano } from '@ton/core';
import { registrySections } from '../../../src/registry/site/sections';
import { deployTestQuorum } from '../../../src/testing';
import { serveApp } from '../../../src/web/app';
import { siteApp } from '../../../src/web/site';
import { testKeys, testSettings } from '../../support/keys';

export const HOSTILE_NAME = '"><img src=/x>\u202e/%';

/** A registry with "acme" and a verifier whose texts are hostile, on a site of its own. */
export async function startRegistrySite(refreshMs = 1) {
    const quorum = await deployTestQuorum({ name: 'acme' });
    const settings = {
        ...testSettings(HOSTILE_NAME, 1, testKeys('hostile', 1)),
        url: `javascript:alert(1)//${'W'.repeat(100)}`,
    };
    await quorum.registry.sendUpdateVerifier(quorum.sender.getSender(), { value: toNano(1001), settings });
    const log = () => {};
    const place = { client: quorum.blockchain, network: 'local' as const, registry: quorum.registry.address };
    const server = await serveApp(siteApp(registrySections({ ...place, refreshMs, log }), log), { port: 0 });
    return { quorum, server };
}
