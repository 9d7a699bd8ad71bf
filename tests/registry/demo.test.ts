import { runRegistryDemo } from '../../src/registry/demo/story';

test('the demo shows a delivery, a refusal, a refund and an exit', async () => {
    const lines = [];
    await runRegistryDemo((line) => lines.push(line));
    const [, deploy, register, , forward, refusal, refund, exit] = lines.join('\n').split(/\n\n\d\. /);

    expect(deploy).toMatch(/the registry got 1 TON: ok/);
    expect(register).toMatch(/got 1000\.1 TON: ok.*\n +sent 0\.09\d+ TON to the admin/);
    expect(forward).toMatch(/the receiver got 0\.09\d+ TON: ok.*total is 42\./s);
    expect(refusal).toMatch(/exit code 413.*\n +bounced 0\.09\d+ TON to the user/);
    expect(refund).toMatch(
        /sent 0\.09\d+ TON to the user\n +Refunded with forward_failed.*already accepted.*\n.*total is 42\./,
    );
    expect(exit).toMatch(/sent 1000\.09\d+ TON to the admin\n +0 verifiers are left/);
});
