// The files of snarkjs are four letters, a version and a count, and then sections, each with a number and a length.
import { open } from 'node:fs/promises';

export interface SectionedFile {
    /** At most `length` bytes of a section, from `offset`. */
    read(section: number, length: number, offset?: number): Promise<Buffer>;
    overwrite(section: number, bytes: Buffer): Promise<void>;
}

export async function withSections<T>(
    path: string,
    mode: 'r' | 'r+',
    use: (file: SectionedFile) => Promise<T>,
): Promise<T> {
    const handle = await open(path, mode);
    const readAt = async (position: number, length: number) =>
        (await handle.read(Buffer.alloc(length), 0, length, position)).buffer;

    async function find(wanted: number): Promise<{ start: number; size: number }> {
        const count = (await readAt(8, 4)).readUInt32LE();
        for (let [index, at] = [0, 12]; index < Math.min(count, 64); index++) {
            const header = await readAt(at, 12);
            const section = { start: at + 12, size: Number(header.readBigUInt64LE(4)) };
            if (header.readUInt32LE() === wanted) {
                return section;
            }
            at = section.start + section.size;
        }
        throw new Error(`a file lacks its section ${wanted}`);
    }

    try {
        return await use({
            async read(section, length, offset = 0) {
                const { start, size } = await find(section);
                return readAt(start + offset, Math.max(0, Math.min(length, size - offset)));
            },
            overwrite: async (section, bytes) =>
                void (await handle.write(bytes, 0, bytes.length, (await find(section)).start)),
        });
    } finally {
        await handle.close();
    }
}
