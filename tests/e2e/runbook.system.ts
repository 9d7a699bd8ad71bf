// The runbook, with the packed CLI and the real tools, while another shell job forwards messages all the time.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { sleep } from '../../src/input/sleep';
import { blocksOf, freePorts, startShell } from './shell';

const [practise, service, watch, rotate, leak, members, backUp, lose, check, ...others] =
    blocksOf('docs/registry/runbook.md');

/** A message is collected again if it is refused, as after an `update`. One that fails three times is lost. */
const TRAFFIC = `
forward() {
  verifier-registry request request.json --force --verifier acme --sender $WALLET --target $WALLET --comment "$1 hello" &&
    { verifier-registry collect request.json $ASK || verifier-registry collect request.json $ASK $(find . -name group.json -printf ' --group %p'); } &&
    verifier-registry send request.json
}
touch outcomes
(
  for ((m = 0; ; m++)); do
    [ -e enough ] && break
    if forward $m || forward $m || forward $m; then echo delivered >> outcomes; else echo lost >> outcomes; fi
  done
) > traffic.txt 2>&1 &
TRAFFIC=$!`;

let shell, ports;
const type = (block: string) => shell.type(block);
const outcomes = () => readFileSync(path.join(shell.folder, 'outcomes'), 'utf8').split('\n').slice(0, -1);
const metricsAt = async (port: number) => (await fetch(`http://127.0.0.1:${ports[port]}/metrics`)).text();

/** Waits for a message that was begun after now. */
async function oneMore() {
    for (const { length } = outcomes(); outcomes().length < length + 2;) {
        await sleep(100);
    }
}

beforeAll(async () => {
    ports = await freePorts();
    shell = startShell(`http://127.0.0.1:${ports[8081]}/jsonRPC`, ports);
    for (const block of [...blocksOf('docs/registry/operating.md').slice(0, 2), practise]) {
        await type(block);
    }
});
afterAll(() => shell.close());

test('systemd accepts the unit without a word, and its command line starts a co-signer', async () => {
    expect(others).toEqual([]);
    expect(await type(service)).not.toContain('verifier-cosigner');
    const command = /^ExecStart=(.*?[^\\])$/ms.exec(readFileSync('ops/verifier-cosigner.service', 'utf8'))[1];
    const here = command.replace(/%d|\/(etc|var\/log)\/verifier-cosigner/g, 'unit').replace('8091 $FLAGS', '8095 &');
    const files =
        'mkdir unit; cp e.key unit/backend.key; cp e.tokens unit/tokens.json; cp policy.cjs unit; VERIFIER=acme';
    expect(await type(`${files}\n${here}`)).toContain('Listening');
    await type('kill $!; wait $!');
});

test('promtool accepts the metrics, and the rules pass their tests and use only metrics that exist', async () => {
    expect(await type(watch)).toContain('5 rules found');
    const served = await Promise.all([8090, 8091].map(metricsAt));
    served.forEach((input) => execFileSync('promtool', ['check', 'metrics'], { input }));
    const used = readFileSync('ops/alerts.yml', 'utf8').match(/verifier_(cosigner|registry)_\w+/g);
    expect(used.filter((name) => !served.join('').includes(`\n${name}{`))).toEqual([]);
    execFileSync('promtool', ['test', 'rules', 'tests/fixtures/alerts.test.yml']);
});

test('a key and then a group change, and a member is killed, with no message lost and each in the logs', async () => {
    await type(TRAFFIC);
    const [toGroup, toNewGroup] = members.split(/(?=^make_group new)/m);
    const [loss, restoring] = lose.split(/(?=^tar xzf)/m);
    for (const block of [rotate, leak, toGroup, toNewGroup, backUp + loss, restoring]) {
        await type(block);
        await oneMore();
    }
    await type('touch enough; wait $TRAFFIC');

    const { length } = outcomes();
    expect(outcomes()).toEqual(Array(length).fill('delivered'));
    const history = await type(check);
    expect(history).toContain(`${length} logged, 0 not logged, 0 undecided, and 0 not checked`);
    expect(history.match(/ (update|forward) /g).join('')).toMatch(/^( update ( forward )+){4}$/);
});

test('a forward that a leaked key signed is named', async () => {
    await type(`roster a b c; verifier-registry update verifier.json
        verifier-registry request theft.json --verifier acme --sender $WALLET --target $WALLET --comment theft
        for n in a c; do verifier-registry sign theft.json --key $n.key; done; verifier-registry send theft.json`);
    expect(await type(`${check.trim()} || echo "exit $?"`)).toMatch(/NOT LOGGED.*1 not logged.*exit 2/s);
});
