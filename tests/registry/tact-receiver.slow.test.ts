import { spawnSync } from 'node:child_process';
import { ROOT } from '../../tools/func';

test('a Tact receiver that adds the usual `receive() {}`, which would swallow its messages, does not compile', () => {
    // Tact's dependencies do not load inside Jest.
    const script = `
        const { readSource } = require('./tools/func');
        const sources = (file) => readSource(file).replace('get fun get_total', 'receive() {} $&');
        require('./tools/receivers').compileReceiver('tact', 'contracts/examples/tally', 'Tally', sources);`;
    const args = ['--require', 'ts-node/register/transpile-only', '--eval', script];
    const { status, stderr } = spawnSync(process.execPath, args, { cwd: ROOT, encoding: 'utf8' });
    expect([status, stderr]).toEqual([1, expect.stringMatching(/Cannot compile.*(duplicate|already)/is)]);
});
