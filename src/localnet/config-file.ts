import type { Cell } from '@ton/core';
import { InvalidInputError, VerifierRegistryError } from '../../wrappers/common/errors';
import { isBoc, parseBoc } from '../input/cell';
import { readInputFile } from '../input/files/read';
import { decodeText, parseJson } from '../input/json';
import { printable } from '../input/printable';
import { checkConfig } from './config';

const FIELD = 'config';
const FIX = "save toncenter's answer to getConfigAll, or the whole configuration dictionary as a BoC";

/** Reads a network's configuration from a BoC, or from toncenter's answer to `getConfigAll`. */
export function readConfigFile(file: string): Cell {
    return readInputFile(file, (bytes) => {
        try {
            return checkConfig(parseBoc(FIELD, bocIn(bytes)));
        } catch (error) {
            throw error instanceof InvalidInputError ? new VerifierRegistryError(`${error.problem}; ${FIX}`) : error;
        }
    });
}

function bocIn(bytes: Buffer): unknown {
    if (isBoc(bytes)) {
        return bytes;
    }
    const text = decodeText(FIELD, bytes).trim();
    if (text === '') {
        throw new InvalidInputError(FIELD, 'is empty');
    }
    // A brace anywhere means JSON, whose parser names a comment or a Markdown fence before it.
    return /^[["]|\{/.test(text) ? bocInAnswer(parseJson(FIELD, bytes)) : text;
}

/** Takes the whole answer, or any part of it on the way to the BoC, as `jq` would leave it. */
function bocInAnswer(answer: unknown): string {
    const { ok, error, result, liteservers } = Object(answer) as Record<string, unknown>;
    if (ok === false) {
        // Its rate limiter puts the reason in `result`.
        const reason = printable(String(error ?? result), 100);
        throw new InvalidInputError(FIELD, `holds an error from toncenter, "${reason}"`);
    }
    // global.config.json is what most people know as a network's config.
    if (liteservers !== undefined) {
        throw new InvalidInputError(FIELD, "is a list of liteservers, not the chain's own configuration");
    }
    const boc = ['result', 'config', 'bytes'].reduce(
        (part, name) => (Object(part) as Record<string, unknown>)[name] ?? part,
        answer,
    );
    if (typeof boc !== 'string') {
        throw new InvalidInputError(FIELD, 'is JSON without the field result.config.bytes');
    }
    return boc;
}
