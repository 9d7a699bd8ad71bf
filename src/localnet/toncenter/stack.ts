import type { Cell, TupleItem } from '@ton/core';
import { toBase64 } from '../../../wrappers/common/cells';
import { InvalidInputError, VerifierRegistryError } from '../../../wrappers/common/errors';
import { parseBoc } from '../../input/cell';
import { parseList } from '../../input/json';
import { parseInteger } from './params';
import { paddedBytes } from './transaction-format';

const MAX_ARGUMENTS = 255;
/** A tree that shares its cells is spelt out in full, and could take for ever. A larger one is left out. */
const MAX_TREE_CELLS = 20_000;

export function parseStack(stack: unknown): TupleItem[] {
    return parseList('stack', stack, MAX_ARGUMENTS).map((entry, index) => {
        const field = `stack[${index}]`;
        const [type, value] = parseList(field, entry, 2);
        switch (type) {
            case 'num':
            case 'number':
            case 'int':
                return { type: 'int', value: parseTvmInteger(field, value) };
            case 'tvm.Cell':
                return { type: 'cell', cell: parseBoc(field, value) };
            case 'tvm.Slice':
                return { type: 'slice', cell: parseBoc(field, value) };
            default:
                throw new InvalidInputError(field, 'must be of the type num, tvm.Cell or tvm.Slice');
        }
    });
}

/** A number is in hex with its sign in front, a slice is called a cell, and null is an empty list. */
export function formatStack(stack: TupleItem[]): unknown[] {
    return stack.map((item) => {
        if (item.type === 'int') {
            return ['num', item.value.toString(16).replace(/^-?/, '$&0x')];
        }
        if (item.type === 'cell' || item.type === 'slice') {
            return ['cell', { bytes: toBase64(item.cell), object: formatTree(item.cell) }];
        }
        return formatSequence(item);
    });
}

function formatTree(root: Cell): object | undefined {
    let cells = 0;
    function format({ bits, refs, isExotic }: Cell): object {
        const data = { b64: paddedBytes(bits).toString('base64'), len: bits.length };
        return { data, refs: ++cells > MAX_TREE_CELLS ? [] : refs.map(format), special: isExotic };
    }
    const tree = format(root);
    return cells > MAX_TREE_CELLS ? undefined : tree;
}

function parseTvmInteger(field: string, text: unknown): bigint {
    const value = parseInteger(field, text);
    if (BigInt.asIntN(257, value) !== value) {
        throw new InvalidInputError(field, 'must fit in 257 bits');
    }
    return value;
}

/** Inside a tuple or a list, values keep the form that tonlib gives them. */
function formatNested(item: TupleItem): object {
    switch (item.type) {
        case 'int':
            return {
                '@type': 'tvm.stackEntryNumber',
                number: { '@type': 'tvm.numberDecimal', number: String(item.value) },
            };
        case 'cell':
            return { '@type': 'tvm.stackEntryCell', cell: { '@type': 'tvm.cell', bytes: toBase64(item.cell) } };
        case 'slice':
            return { '@type': 'tvm.stackEntrySlice', slice: { '@type': 'tvm.slice', bytes: toBase64(item.cell) } };
        case 'null':
        case 'tuple': {
            const [kind, value] = formatSequence(item);
            return { '@type': kind === 'list' ? 'tvm.stackEntryList' : 'tvm.stackEntryTuple', [kind]: value };
        }
        default:
            return { '@type': 'tvm.stackEntryUnsupported' };
    }
}

/** Pairs that nest to the right and end in null are a list, and come flat. */
function formatSequence(item: TupleItem): ['list' | 'tuple', object] {
    const heads: TupleItem[] = [];
    let tail = item;
    while (tail.type === 'tuple' && tail.items.length === 2) {
        const [head, next] = tail.items as [TupleItem, TupleItem];
        heads.push(head);
        tail = next;
    }
    if (tail.type === 'null') {
        return ['list', { '@type': 'tvm.list', elements: heads.map(formatNested) }];
    }
    if (item.type === 'tuple') {
        return ['tuple', { '@type': 'tvm.tuple', elements: item.items.map(formatNested) }];
    }
    throw new VerifierRegistryError(`Unknown type: the API cannot return a ${item.type}`);
}
