import { execFileSync } from 'node:child_process';

// By path, since @ton/ton has a zod of its own.
test.each(['server', 'testing'])('the entry point %s loads hono, and not our zod', (entry) => {
    const script = `require('ton-verifier-registry/${entry}');
        console.log(['hono', 'zod', '@hono/zod-openapi'].filter((name) => require.cache[require.resolve(name)]).join())`;
    expect(execFileSync(process.execPath, ['-e', script], { encoding: 'utf8' })).toBe('hono\n');
});
