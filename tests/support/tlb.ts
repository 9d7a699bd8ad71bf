import { generateCode } from '@ton-community/tlb-codegen';
import * as core from '@ton/core';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { crc32 } from 'node:zlib';
import { ModuleKind, ScriptTarget, transpile } from 'typescript';

// The generator has HashmapE, MsgAddressInt and Grams built in. This is the rest of what we use of block.tlb.
const BLOCK_TYPES = `
true$_ = True;
nothing$0 {X:Type} = Maybe X;
just$1 {X:Type} value:X = Maybe X;
`;

/** A codec that @ton-community/tlb-codegen generates from a file in tlb/. It shares no code with the wrappers. */
export function loadSchema(file: string) {
    const text = readFileSync(path.join(__dirname, '../../tlb', file), 'utf8');
    const generated = generateCode(BLOCK_TYPES + text, 'typescript');
    const script = transpile(generated, { module: ModuleKind.CommonJS, target: ScriptTarget.ES2022 });

    return {
        text,

        /**
         * Reads a cell as `type`. Generated readers ignore what is left over, in the cell or under it,
         * so this also writes the value back, and throws unless that gives the same cell.
         *
         * The generator leaves an implicit field that no bits determine as a free variable: `implicit` binds it.
         */
        decode(type: string, cell: core.Cell, implicit: Record<string, number> = {}) {
            const codec = {};
            const define = new Function('exports', 'require', ...Object.keys(implicit), script);
            define(codec, () => core, ...Object.values(implicit));
            const value = codec[`load${type}`](cell.beginParse());
            if (!core.beginCell().store(codec[`store${type}`](value)).endCell().equals(cell)) {
                throw new Error(`The cell holds more than the schema's ${type}, or holds it in another way`);
            }
            return value;
        },

        /** Each constructor of `type`, with the tag that the schema states and the op that its text hashes to. */
        ops(type: string) {
            return text
                .replace(/\/\/.*/g, '')
                .split(';')
                .map((declaration) => declaration.trim().replace(/\s+/g, ' '))
                .filter((declaration) => declaration.endsWith(`= ${type}`))
                .map((declaration) => {
                    const [, name, tag, fields] = /^(\w+)#([0-9a-f]{8})( .*)$/.exec(declaration);
                    return { name, tag: parseInt(tag, 16), hashed: crc32(name + fields) & 0x7fffffff };
                });
        },
    };
}
