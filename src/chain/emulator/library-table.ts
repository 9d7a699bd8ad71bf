import { beginCell, type Cell, Dictionary, type DictionaryValue } from '@ton/core';

/** The emulator takes an entry's first ref and ignores the rest, where a node's own table lists the publishers. */
const FIRST_REF: DictionaryValue<Cell> = {
    serialize: (library, builder) => builder.storeRef(library),
    parse: (slice) => slice.loadRef(),
};

/** Reads the sandbox's `libs`, a table of libraries by their hashes. */
export function loadLibraries(table: Cell | undefined): Dictionary<Buffer, Cell> {
    return Dictionary.loadDirect(Dictionary.Keys.Buffer(32), FIRST_REF, table ?? null);
}

export function withLibraries(table: Cell | undefined, added: Cell[]): Cell | undefined {
    if (added.length === 0) {
        return table;
    }
    const libraries = loadLibraries(table);
    added.forEach((library) => libraries.set(library.hash(), library));
    return beginCell().storeDictDirect(libraries).endCell();
}
