import { formatRequest } from '../../../src';
import { attemptQuorum } from '../../../src/registry/quorum/collect';
import { groupQuorum, groupSigner, httpMember } from '../../../src/threshold';
import { start } from '../cosigner/support';
import { allShares, GROUP, makeGroup, newRequest, PLACE } from './fixtures';

let old, next;
beforeAll(async () => void ([old, next] = await Promise.all([allShares(), makeGroup(2, 2)])));

const member = (shares, options = {}) => start({ ...PLACE, signer: undefined, shares, ...options });

async function collect(group, members) {
    const signers = { group: groupSigner(group, Object.fromEntries(members.entries())) };
    const { request, reports } = await attemptQuorum(newRequest(), { verifier: groupQuorum(group), signers });
    return { signatures: request.signatures.length, details: reports.map(({ detail }) => detail).join('\n') };
}

/** As the collector of an earlier release, which names no group. */
const unnamed = (own) => ({
    commit: (request, signal) => own.commit(request, signal),
    sign: (round, signal) => own.sign(round, signal),
});

test('co-signers serve two groups, and log for which they signed', async () => {
    const cosigners = await Promise.all([0, 1, 2].map((at) => member([old[at], ...next.shares.slice(at, at + 1)])));
    const members = cosigners.map(({ server }) => httpMember(server.url));
    expect([await collect(GROUP, members), await collect(next.group, members)]).toMatchObject([
        { signatures: 1 },
        { signatures: 1 },
    ]);
    const signed = cosigners[0].lines.map((line) => JSON.parse(line)).filter(({ decision }) => decision === 'signed');
    expect(signed).toMatchObject(
        [GROUP, next.group].map(({ publicKey, threshold }) => ({
            group: { publicKey: publicKey.toString('hex'), threshold },
            description: expect.any(String),
        })),
    );
    expect((await cosigners[0].get('/health')).groups).toMatchObject([{ size: 5 }, { size: 2 }]);
});

test('a member of another group is reported as that, and one that cannot say is not simply called a cheat', async () => {
    const twin = await makeGroup(2, 2);
    const [own, foreign] = (await Promise.all([member([next.shares[0]]), member([twin.shares[1]])])).map(({ server }) =>
        httpMember(server.url),
    );
    const { details } = await collect(next.group, [own, foreign]);
    expect(details).toContain(`is a member of another group: ${twin.group.publicKey.toString('hex')}`);
    expect(details).not.toContain('bad share');
    expect((await collect(next.group, [own, unnamed(foreign)])).details).toContain('or is a member of another group');
});

test("an earlier release's collector gets the listed group, and no field that it would refuse", async () => {
    let listed = GROUP;
    const readVerifier = async () => groupQuorum(listed);
    const cosigners = await Promise.all([0, 1].map((at) => member([old[at], next.shares[at]], { readVerifier })));
    listed = next.group;
    expect(
        await collect(
            next.group,
            cosigners.map(({ server }) => unnamed(httpMember(server.url))),
        ),
    ).toMatchObject({ signatures: 1 });
    const init = { method: 'POST', headers: { 'content-type': 'application/json' }, body: formatRequest(newRequest()) };
    const offer = await (await fetch(`${cosigners[0].server.url}/group/commit`, init)).json();
    expect(Object.keys(offer)).toEqual(['member', 'hiding', 'binding', 'ticket']);
});

test('a ticket from before a reload gives a share only if the new policy agrees', async () => {
    const cosigners = await Promise.all(next.shares.map((share) => member([share])));
    const members = cosigners.map(({ server }) => httpMember(server.url));
    const sign = (round, signal) => (
        cosigners[0].server.reload({ policy: () => ({ refuse: 'stop' }) }),
        members[0].sign(round, signal)
    );
    expect(await collect(next.group, [{ ...members[0], sign }, members[1]])).toMatchObject({
        signatures: 0,
        details: expect.stringContaining('stop'),
    });
});
