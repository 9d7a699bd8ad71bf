// What strangers may say about a build. It ends up in install commands and compilers' input, and means no more there.
import { checkBoolean, checkUint } from '../../wrappers/common/checks';
import { objectOf, type Parser, tableOf, textLike } from '../input/shapes';

export const parseRelease = textLike(
    /^\d{1,3}\.\d{1,3}\.\d{1,3}(-[a-z0-9]{1,20}([.-][a-z0-9]{1,20}){0,5})?$/,
    'must be one exact release in quotes, such as "1.2.3"',
);

export const parseIdentifier = textLike(/^[A-Za-z_$][\w$]*$/, "must be a contract's name");

export const parseOptimizationLevel: Parser<number> = (field, level) => Number(checkUint(field, level, 2));

/** Those of Tact's options that change the code. */
export const parseTactOptions = objectOf<Record<string, unknown>>({
    debug: checkBoolean,
    external: checkBoolean,
    ipfsAbiGetter: checkBoolean,
    interfacesGetter: checkBoolean,
    enableLazyDeploymentCompletedGetter: checkBoolean,
    experimental: objectOf({ inline: checkBoolean }),
    safety: objectOf({ nullChecks: checkBoolean }),
    optimizations: objectOf({
        alwaysSaveContractData: checkBoolean,
        internalExternalReceiversOutsideMethodsMap: checkBoolean,
    }),
});

const parseAlias = textLike(
    /^@?(?!(stdlib|fiftlib)$)\w[\w.-]*$/,
    'must be an alias such as "@gen", and not that of the standard library',
);
const parseFolder = textLike(/^(?!.*\.\.)[\w.@][\w.@ /-]*$/, 'must be a relative folder with no ..', 200);

/** Tolk's aliases and the folders that they stand for. `undefined` if there are none. */
export function parseImportMappings(field: string, value: unknown): Record<string, string> | undefined {
    const entries = Object.entries(tableOf(parseAlias, parseFolder)(field, value ?? {}));
    const tidy = entries.map(
        ([alias, folder]) => [alias.replace(/^@?/, '@'), folder.replace(/^(\.\/)+(?=.)|\/+$/g, '')] as const,
    );
    return entries.length > 0 ? Object.fromEntries(tidy) : undefined;
}
