import { beginCell, type Builder, type Cell, type Slice } from '@ton/core';
import { parseCell } from '../common/cells';
import { checkText } from '../common/checks';
import { InvalidInputError } from '../common/errors';

/** A text's name, then its least and its greatest length in bytes. */
export type TextRule<Name extends string = string> = readonly [name: Name, min: number, max: number];

// text#_ bytes:Any = Text;
export function buildText([name, min, max]: TextRule, text: unknown): Cell {
    return beginCell()
        .storeStringTail(checkText(name, text, min, max).toString())
        .endCell();
}

/** Bytes that are not UTF-8 become U+FFFD. */
export function parseText(first: Cell): string {
    const parts: Buffer[] = [];
    for (let cell: Cell | null = first; cell;) {
        cell = parseCell('text', cell, (slice): Cell | null => {
            parts.push(slice.loadBuffer(slice.remainingBits >> 3));
            return slice.remainingRefs > 0 ? slice.loadRef() : null;
        });
    }
    return Buffer.concat(parts).toString();
}

/** A list of cells that each end in `next:(Maybe ^Cell)`. `null` if there are no items. */
export function buildList<Item>(items: Item[], store: (item: Item, index: number) => Builder): Cell | null {
    return items.map(store).reduceRight<Cell | null>((next, node) => node.storeMaybeRef(next).endCell(), null);
}

export function parseList<Item>(first: Cell | null, maxLength: number, load: (slice: Slice) => Item): Item[] {
    const items: Item[] = [];
    for (let cell = first; cell;) {
        cell = parseCell('list', cell, (slice): Cell | null => {
            if (items.push(load(slice)) > maxLength) {
                throw new Error(`it has more than ${maxLength} items`);
            }
            return slice.loadMaybeRef();
        });
    }
    return items;
}

export function checkList<Item>(field: string, items: Item[], min: number, max: number): Item[] {
    if (!Array.isArray(items) || items.length < min || items.length > max) {
        throw new InvalidInputError(field, `must be a list of ${min} to ${max}`);
    }
    return items;
}

// texts#_ text:^Text next:(Maybe ^Texts) = Texts;

/** The fields that `rules` name, in their order, then `more`. There is always a rule, so always a cell. */
export function buildTexts<Name extends string>(
    rules: readonly TextRule<Name>[],
    fields: Record<Name, string>,
    more: Cell[] = [],
): Cell {
    const texts = [...rules.map((rule) => buildText(rule, fields[rule[0]])), ...more];
    return buildList(texts, (text) => beginCell().storeRef(text)) as Cell;
}

/** The fields that `rules` name, and up to `maxMore` texts that follow them. */
export function parseTexts<Name extends string>(
    rules: readonly TextRule<Name>[],
    first: Cell,
    maxMore = 0,
): [fields: Record<Name, string>, more: string[]] {
    const texts = parseList(first, rules.length + maxMore, (slice) => parseText(slice.loadRef()));
    if (texts.length < rules.length) {
        throw new Error(`it has ${texts.length} of its ${rules.length} texts`);
    }
    const fields = Object.fromEntries(rules.map(([name], index) => [name, texts[index]])) as Record<Name, string>;
    return [fields, texts.slice(rules.length)];
}
