import { spawnSync } from 'node:child_process';
import { BUILT_CLI } from '../support/startup';

const demo = (name: string) => spawnSync(process.execPath, [BUILT_CLI, 'demo', name], { env: {}, encoding: 'utf8' });

test('the demo pays the eligible, refuses a forgery and a replay, and reads the verdicts back', () => {
    const { status, stdout, stderr } = demo('validation');
    expect([status, stderr]).toEqual([0, '']);
    const [, , , , results, refusals, first, second] = stdout.split(/\n\n\d\. /);

    expect(results.match(/\w+(?=, on the.*Bounty 1 pays 5\.)/g)).toEqual(['Alice', 'acme']);
    expect(results.match(/Spent 0\.0\d+ TON/g)).toHaveLength(4);
    expect(refusals).toMatch(/forgery: .* exit code 502.*replay: .* exit code 465.*had 4 entries, and has 4\./s);
    expect(first).toMatch(/Validated: 2 successes.*trusts Alice: Validated: 1 success.*"Alice".*paid 5 TON/s);
    expect(second).toMatch(/Disputed: .*trusts Alice: Failed: .*#3 \S+ logged a failure.*by verifier/s);
});

test('another word after demo is refused', () => {
    expect(demo('other')).toMatchObject({
        status: 1,
        stderr: expect.stringMatching(/^Error: demo: takes the word .*validation, or nothing\n$/),
    });
});
