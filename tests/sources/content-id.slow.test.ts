// Our content ids, against those of IPFS's own importer.
import { execFileSync } from 'node:child_process';
import { hasContentId } from '../../src/sources/model/content-id';

const CHUNK = 262_144;
const SIZES = [0, 1, 127, 128, 16_384, CHUNK - 1, CHUNK, CHUNK + 1, 2 * CHUNK, 3 * CHUNK + 77, 4 * CHUNK];
const bytesOf = (size) => Buffer.alloc(size, 'seven b');

test.each([
    [0, false],
    [1, false],
    [1, true],
])('CIDv%d, raw leaves: %s', (cidVersion, rawLeaves) => {
    const script = `import { importBytes } from 'ipfs-unixfs-importer';
        import { fixedSize } from 'ipfs-unixfs-importer/chunker';
        const options = { cidVersion: ${cidVersion}, rawLeaves: ${rawLeaves}, chunker: fixedSize({ chunkSize: ${CHUNK} }) };
        for (const size of [${SIZES}]) {
            console.log(String((await importBytes((${bytesOf})(size), { put: (id) => id }, options)).cid));
        }`;
    const ids = execFileSync(process.execPath, ['--input-type=module', '-e', script], { encoding: 'utf8' }).split('\n');
    expect(SIZES.filter((size, index) => !hasContentId(bytesOf(size), ids[index]))).toEqual([]);
    expect(
        SIZES.filter((size, index) => size > 0 && hasContentId(bytesOf(size).fill(0, size - 1), ids[index])),
    ).toEqual([]);
});
