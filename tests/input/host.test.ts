import { isPublicIp } from '../../src/input/host';

test.each([
    '0.0.0.0',
    '10.1.2.3',
    '100.64.0.1',
    '127.0.0.2',
    '169.254.1.1',
    '172.31.0.1',
    '192.168.0.1',
    '224.0.0.1',
    '255.255.255.255',
    '::1',
    'fd00::1',
    '::ffff:10.0.0.1',
])('%s is not public', (ip) => expect(isPublicIp(ip)).toBe(false));

test.each(['172.32.0.1', '9.255.255.255', '2606:4700::1'])('%s is public', (ip) => expect(isPublicIp(ip)).toBe(true));
