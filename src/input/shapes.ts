// Parsers of JSON that are made from those of its parts.
import { InvalidInputError } from '../../wrappers/common/errors';
import { parseFields, parseList, requireFields } from './json';

export type Parser<Value> = (field: string, value: unknown) => Value;

/** An object with a parser for each field. Those that are not `required` may be left out. */
export function objectOf<Shape>(
    parsers: { [Name in keyof Shape]-?: Parser<Shape[Name]> },
    required: (keyof Shape & string)[] = [],
): Parser<Shape> {
    const names = Object.keys(parsers) as (keyof Shape & string)[];
    return (field, value) => {
        const fields = parseFields(field, value, names);
        requireFields(fields, required, `${field}.`);
        const given = names.filter((name) => fields[name] !== undefined);
        return Object.fromEntries(
            given.map((name) => [name, parsers[name](`${field}.${name}`, fields[name])]),
        ) as Shape;
    };
}

export function textLike(pattern: RegExp, problem: string, maxLength = 64): Parser<string> {
    return (field, value) => {
        if (typeof value !== 'string' || value.length > maxLength || !pattern.test(value)) {
            throw new InvalidInputError(field, problem);
        }
        return value;
    };
}

export function parseItems<Item>(field: string, value: unknown, min: 0 | 1, max: number, parse: Parser<Item>): Item[] {
    const items = parseList(field, value, max);
    if (items.length < min) {
        throw new InvalidInputError(field, 'must not be empty');
    }
    return Array.from(items, (item, index) => parse(`${field}[${index}]`, item));
}

export function listOf<Item>(parse: Parser<Item>, min: 0 | 1, max: number): Parser<Item[]> {
    return (field, value) => parseItems(field, value, min, max, parse);
}

/** An object with any keys that `parseKey` takes. They are sorted, so that their order makes no other text. */
export function tableOf<Value>(parseKey: Parser<string>, parse: Parser<Value>): Parser<Record<string, Value>> {
    return (field, value) => {
        if (typeof value !== 'object' || value === null || Array.isArray(value)) {
            throw new InvalidInputError(field, 'must be a JSON object');
        }
        const entries = Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1));
        return Object.fromEntries(
            entries.map(([key, item]) => [parseKey(`${field}, a key`, key), parse(`${field}.${key}`, item)]),
        );
    };
}
