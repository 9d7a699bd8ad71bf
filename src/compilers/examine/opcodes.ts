import { beginCell } from '@ton/core';
import { createRequire } from 'node:module';
import type * as Decoder from 'ton-assembly/dist/runtime/instr';

export interface Instruction {
    name: string;
    operands: string[];
}

/** It takes a tenth as long to load as a contract takes to compile, and few contracts need it. */
export function loadDecoder(): typeof Decoder {
    return createRequire(__filename)('ton-assembly/dist/runtime/instr') as typeof Decoder;
}

/** The instructions in a Fift literal such as `x{F800}`. `null` unless it holds whole ones and nothing else. */
export function decodeOpcodes(literal: string): Instruction[] | null {
    const digits = literal.slice(2, -1);
    const inBinary = (hex: string) => parseInt(hex, 16).toString(2).padStart(4, '0');
    // An underscore says that the last 1, and the zeros after it, are only padding.
    const bits = literal.startsWith('b') ? digits : digits.replace(/[^_]/g, inBinary).replace(/1?0*_$/, '');
    const { instr } = loadDecoder();
    try {
        const slice = [...bits].reduce((builder, bit) => builder.storeBit(bit === '1'), beginCell()).asSlice();
        const instructions: Instruction[] = [];
        while (slice.remainingBits > 0) {
            const { $: name, ...fields } = instr.load(slice);
            const numbers = Object.values(fields).filter((field) => ['number', 'bigint'].includes(typeof field));
            instructions.push({ name, operands: numbers.map(String) });
        }
        return instructions;
    } catch {
        return null;
    }
}
