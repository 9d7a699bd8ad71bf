// Runs a routine and its twin, both getters of tests/fixtures/AssemblyTwins.fc, on the same input.
import { Address, beginCell, Cell, Dictionary, getMethodId, parseTuple, type TupleItem } from '@ton/core';
import { defaultConfig, Executor } from '@ton/sandbox';
import fc from 'fast-check';
import { inspect } from 'node:util';
import { contractCode } from '../../../support/code';
import '../../../support/equality';
import { readBoc, withCachedBoc } from '../../../support/model-test/boc';

export interface Input {
    stack: TupleItem[];
    storage?: Cell;
    /** The cells that TVM finds when it follows a library cell. */
    libraries?: Cell[];
}

export const int = (value: number | bigint): TupleItem => ({ type: 'int', value: BigInt(value) });
export const cell = (value: Cell | null): TupleItem => (value ? { type: 'cell', cell: value } : { type: 'null' });
export const slice = (value: Cell): TupleItem => ({ type: 'slice', cell: value });
export const builder = (value: Cell): TupleItem => ({ type: 'builder', cell: value });
export const tuple = (items: TupleItem[]): TupleItem => ({ type: 'tuple', items });

const CODE = withCachedBoc(contractCode('AssemblyTwins'));
let executor: Executor | undefined;

/** The emulator parses its configuration on every call, so this has only parameter 8, the TVM version. */
const CONFIG = (() => {
    const params = Dictionary.loadDirect(
        Dictionary.Keys.Int(32),
        Dictionary.Values.Cell(),
        Cell.fromBase64(defaultConfig),
    );
    params
        .keys()
        .filter((id) => id !== 8)
        .forEach((id) => params.delete(id));
    return beginCell().storeDictDirect(params).endCell().toBoc().toString('base64');
})();

function publish(libraries: Cell[]) {
    const byHash = Dictionary.empty(Dictionary.Keys.Buffer(32), Dictionary.Values.Cell());
    libraries.forEach((library) => byHash.set(library.hash(), library));
    return byHash.size > 0 ? beginCell().storeDictDirect(byHash).endCell() : undefined;
}

/** The stack is the whole of it, so anything that a routine leaves behind shows. */
export async function run(getter: string, { stack, storage = Cell.EMPTY, libraries = [] }: Input) {
    executor ??= await Executor.create();
    const { output } = await executor.runGetMethod({
        code: CODE,
        data: storage,
        methodId: getMethodId(getter),
        stack,
        libs: publish(libraries),
        config: CONFIG,
        verbosity: 'short',
        address: new Address(0, Buffer.alloc(32)),
        unixTime: 0,
        balance: 0n,
        randomSeed: Buffer.alloc(32),
        gasLimit: 100_000_000n,
        debugEnabled: false,
    });
    if (output.success === false) {
        throw new Error(`The emulator failed: ${output.error}`);
    }
    const exitCode = output.vm_exit_code;
    return { exitCode, stack: exitCode === 0 ? parseTuple(readBoc(output.stack)) : [] };
}

/** An exit code, or the answer of a routine whose name ends in `?`. */
type Outcome = number | boolean;

/** A kind of input: its name, the outcomes that must all occur and be the only ones, and how many cases to run. */
export type Kind = [name: string, outcomes: Outcome[], cases: number, inputs: fc.Arbitrary<Input>];

const printable = (input: Input) => ({ ...input, [fc.toStringMethod]: () => inspect(input, { depth: 4 }) });

export function describeTwins(routine: string, kinds: Kind[]) {
    describe(`${routine} agrees with its twin`, () => {
        test.each(kinds)('on %s', async (_, outcomes, numRuns, inputs) => {
            const seen = new Set<Outcome>();
            const agree = fc.asyncProperty(inputs.map(printable), async (input) => {
                const real = await run(`real::${routine}`, input);
                expect(real).toEqual(await run(`twin::${routine}`, input));
                const [answer] = routine.endsWith('?') ? real.stack : [];
                seen.add(answer?.type === 'int' ? answer.value !== 0n : real.exitCode);
            });
            await fc.assert(agree, { seed: 91, numRuns, endOnFailure: true });
            expect(seen).toEqual(new Set(outcomes));
        });
    });
}
