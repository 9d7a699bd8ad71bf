// What strangers may say about a build. It ends up in install commands and compilers' input, and means no more there.
import { checkBoolean, checkUint } from '../../wrappers/common/checks';
import { objectOf, type Parser, textLike } from '../input/shapes';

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
