import { sleep } from '../../src/input/sleep';
import { fromGateways } from '../../src/sources/reader/gateways';
import { startGateway } from './support/gateway';

jest.mock('../../src/input/sleep');

const TEXT = '() main() { }';
let first, second, id: string;

const fetchFrom = (...urls: string[]) => fromGateways('gateways', urls)(id).then(String, String);
const pauses = () => jest.mocked(sleep).mock.calls.flat().filter(Boolean);

beforeEach(async () => {
    jest.clearAllMocks();
    [first, second] = await Promise.all([startGateway(), startGateway()]);
    [id] = [first, second].map((gateway) => gateway.add(TEXT).slice('ipfs://'.length));
});
afterEach(() => Promise.all([first.close(), second.close()]));

test.each([
    ['is dead', () => first.close(), 'could not be reached (ECONNREFUSED)'],
    ['lies', () => first.files.set(id, Buffer.from('forged')), 'sent bytes that do not have this id'],
    ['sends too much', () => first.files.set(id, Buffer.alloc(3 << 20)), 'sent more than 1 MiB'],
    ['lacks the file', () => first.files.clear(), 'answered HTTP 504, as it could not find the file in time'],
    ['blocks the file', () => first.faults.push('blocked', 'blocked'), 'answered HTTP 410'],
    ['stops midway', () => first.faults.push('cut short', 'cut short'), 'could not be reached ('],
    [
        'is full',
        () => first.faults.push({ busyFor: '60' }, { busyFor: '60' }),
        'is busy (HTTP 429), and asks for a pause of 60 s',
    ],
])('a gateway that %s is passed over, or else named without its key', async (_, spoil, problem) => {
    await spoil();
    expect(await fetchFrom(first.url, `${second.url}/ipfs/`)).toBe(TEXT);
    expect(await fetchFrom(`${first.url}/?key=secret`)).toContain(`${id} cannot be had: ${first.url} ${problem}`);
    expect(pauses()).toEqual([]);
});

test('the gateway that last answered is asked first', async () => {
    first.files.clear();
    const source = fromGateways('gateways', [first.url, second.url]);
    await source(id);
    await source(id);
    expect([first.asked.length, second.asked.length]).toEqual([1, 2]);
});

test('a redirect is followed, as gateways that give each file an origin of its own need', async () => {
    first.faults.push({ redirectTo: second.url });
    expect([await fetchFrom(first.url), second.asked]).toEqual([TEXT, [`/ipfs/${id}`]]);
});

test('a busy gateway alone is asked again, after the pause that it asks for, and three times at most', async () => {
    second.files.clear();
    first.faults.push({ busyFor: '2' }, { busyFor: '' });
    expect(await fetchFrom(first.url, second.url)).toBe(TEXT);
    expect([pauses(), second.asked.length]).toEqual([[2000, 3000], 1]);

    first.faults.push(...Array(5).fill({ busyFor: '' }));
    expect(await fetchFrom(first.url)).toMatch(/is busy \(HTTP 429\)$/);
    expect(first.faults).toHaveLength(1);
});
