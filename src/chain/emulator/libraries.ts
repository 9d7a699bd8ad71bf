import { type Cell, CellType } from '@ton/core';
import { runningCodeHash } from '../../../wrappers/common/library-cell';
import { withLibraries } from './library-table';
import type { ChainNode } from '../node/chain-node';

/** A liteserver gives no more at once. */
const PER_REQUEST = 16;
/** Anyone can fill a contract's data with library cells, and each batch is a request. */
const MAX_LIBRARIES = 128;

/** The chain's libraries that an emulation has come across. A library cell holds only the hash of its code. */
export class Libraries {
    /** Whether a library was left out for want of a way to fetch it, and not because the chain lacks it. */
    isIncomplete = false;
    /** As the emulator takes them. */
    dictionary: Cell | undefined;
    private readonly visited = new Set<string>();
    private asked = 0;

    constructor(private readonly node: ChainNode) {}

    /** Fetches the libraries that these trees refer to, and those that the libraries refer to in turn. */
    async fetchFor(roots: Cell[]): Promise<void> {
        const wanted = this.newHashesIn(roots);
        while (wanted.length > 0) {
            const batch = wanted.splice(0, PER_REQUEST);
            this.asked += batch.length;
            const libraries = this.asked <= MAX_LIBRARIES ? await this.node.libraries(batch) : null;
            if (!libraries) {
                this.isIncomplete = true;
                return;
            }
            this.dictionary = withLibraries(this.dictionary, libraries);
            wanted.push(...this.newHashesIn(libraries));
        }
    }

    private newHashesIn(roots: Cell[]): Buffer[] {
        const hashes: Buffer[] = [];
        const pending = [...roots];
        for (const cell of pending) {
            const id = cell.hash().toString('hex');
            if (!this.visited.has(id)) {
                this.visited.add(id);
                pending.push(...cell.refs);
                if (cell.type === CellType.Library) {
                    hashes.push(runningCodeHash(cell));
                }
            }
        }
        return hashes;
    }
}
