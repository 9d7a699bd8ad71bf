/** A sentence for each exit code of a system's contracts. */
export type ExitCodeTable = [exitCode: number, sentence: string][];

export const NEEDS_NEWER_TVM = 'These contracts need TVM 12, which @ton/sandbox has from version 0.38 on';

/** TVM's own codes, the action phase's, and the reasons that a bounce gives for a skipped compute phase. */
const TVM_EXIT_CODES: ExitCodeTable = [
    [0, 'The transaction succeeded.'],
    [6, `The TVM does not know one of the contract's instructions. ${NEEDS_NEWER_TVM}.`],
    [9, 'A cell of the message is cut short, has data left over or holds an unsupported address.'],
    [-14, 'The transaction ran out of gas: attach more value.'],
    [36, 'The target address is not in an existing workchain.'],
    [37, 'The value left after gas does not pay for the outgoing message: attach more.'],
    [40, 'The outgoing message is too large, or the value left does not pay for its size.'],
    [-1, 'No contract is deployed at the target address.'],
    [-2, 'The target is frozen or not deployed, and the state sent to it does not match.'],
    [-3, 'The value that reached the target buys no gas.'],
    [-4, 'The target account is suspended.'],
];

/** A function that puts any exit code into a sentence, from these tables or else from TVM's. */
export function exitCodeExplainer(tables: ExitCodeTable[]): (exitCode: number) => string {
    const sentences = new Map([...TVM_EXIT_CODES, ...tables.flat()]);
    return (exitCode) => sentences.get(exitCode) ?? `The contract failed with exit code ${exitCode}.`;
}
