import { Cell, Slice } from '@ton/core';
import fc from 'fast-check';
import { MalformedCellError } from '../../../src';
import { editAt, mutationOf, pathsOf, randomCell, TRAPS } from './cells';
import { PARSERS } from './parsers';

const SEED = 1;
/** More than any parser's own limits let it follow. */
const MOST_REFS = 10_000;

/** Throws anything but a `MalformedCellError`. No timeout can stop a loop, so a hang is known by its work. */
function outcomeOf(parse: (cell: Cell) => unknown, cell: Cell): 'value' | 'refusal' {
    const { loadRef } = Slice.prototype;
    let followed = 0;
    Slice.prototype.loadRef = function () {
        if (++followed > MOST_REFS) {
            throw new Error(`The parser followed more than ${MOST_REFS} refs`);
        }
        return loadRef.call(this);
    };
    try {
        parse(cell);
        return 'value';
    } catch (error) {
        // The parsers wrap whatever is thrown, which would hide a bug or an overflow of the stack.
        const isBug = error.cause?.name === 'TypeError' || error.cause?.name === 'RangeError';
        if (!(error instanceof MalformedCellError) || isBug || followed > MOST_REFS) {
            throw error;
        }
        return 'refusal';
    } finally {
        Slice.prototype.loadRef = loadRef;
    }
}

function outcomesOf(parse: (cell: Cell) => unknown, cells: fc.Arbitrary<Cell>, numRuns: number) {
    const outcomes = new Set<string>();
    const property = fc.property(cells, (cell) => void outcomes.add(outcomeOf(parse, cell)));
    fc.assert(property, {
        seed: SEED,
        numRuns,
        // The default report prints the cell, which for a tree with shared subtrees never ends.
        reporter({ failed, counterexample, errorInstance }) {
            if (failed) {
                throw new Error(`${errorInstance}, on the BoC ${counterexample[0].toBoc().toString('base64')}`);
            }
        },
    });
    return outcomes;
}

describe.each(PARSERS)('$name gives a value or a typed error', ({ parse, valid }) => {
    test('for random cells', () => {
        expect(outcomesOf(parse, randomCell, 100)).toContain('refusal');
    });

    test('for valid cells with one or two changes', () => {
        expect(valid.map((cell) => outcomeOf(parse, cell))).not.toContain('refusal');
        expect(outcomesOf(parse, fc.oneof(...valid.map(mutationOf)), 300)).toEqual(new Set(['value', 'refusal']));
    });

    test('for a deep chain or a tree of shared subtrees in the place of any cell', () => {
        const outcomes = valid.flatMap((cell) =>
            pathsOf(cell).flatMap((path) =>
                TRAPS.map((trap) =>
                    outcomeOf(
                        parse,
                        editAt(cell, path, () => trap),
                    ),
                ),
            ),
        );
        expect(outcomes).toContain('refusal');
    });
});
