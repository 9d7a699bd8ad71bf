import { startValidationServer } from '../../../src/server';
import { createStage } from '../verdict/stage';

const FILES = { circuit: 'c', powersOfTau: 't', provingKey: 'k', source: 's' };
const RECIPE = { kind: 'groth16-solidity', ...FILES, snarkjs: '0.7.6', solc: '0.8.28' };
const PASSED = 'Every step of the groth16-solidity recipe passed.';

test('only code that was rebuilt whole is green, and what was not checked reaches the page, the API and the badge', async () => {
    const stage = createStage();
    const [alice, owner] = ['alice', 'owner'].map(stage.person);
    const comments = [PASSED, `${PASSED} Not checked: the <proxy>.`, 'It looks right.'];
    const keys = comments.map((comment, at) => {
        const key = owner.lists({
            address: `0x${at}`,
            instructions: JSON.stringify({ version: 1, steps: ['Run.'], recipe: RECIPE }),
        });
        alice.passes(key, comment);
        return key.toString(16).padStart(64, '0');
    });
    const root = (await stage.open()).registry.address;
    const server = await startValidationServer({
        client: stage.chain,
        root,
        network: 'local',
        port: 0,
        trusted: [alice.key],
        log() {},
    });
    await server.loaded;
    const getAll = (path: string) =>
        Promise.all(keys.map(async (key) => (await fetch(server.url + path + key)).text()));
    const [pages, answers, badges] = await Promise.all(
        ['/deployments/', '/api/v1/deployments/', '/api/v1/badge.svg?deployment='].map(getAll),
    ).finally(() => server.close());

    expect(pages.map((page) => /verdict (\w+)".*?<\/svg\s*>\s*(.*?)\s*<\/h1/s.exec(page).slice(1).join(': '))).toEqual([
        'good: Validated',
        'partial: Validated in part',
        'partial: Validated by hand',
    ]);
    expect(pages[1]).toMatch(/Not checked:<\/strong> <bdi>the &\S+proxy/);
    expect(answers[1]).toContain('"notChecked":["the <proxy>"],"startsAt":"binary"');
    expect(badges.map((badge) => /: (.*?)<\/title.*?fill="(.*?)"/s.exec(badge).slice(1).join(' '))).toEqual([
        'validated (rebuilt) #17753a',
        'validated (rebuilt, in part) #14568f',
        'validated (by hand) #14568f',
    ]);
});
