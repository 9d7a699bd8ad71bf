export interface Target {
    limit: number;
    /** The TEP-91 registry of ton-community/contract-verifier-contracts at a045baa, on the same workload. */
    baseline?: { gas: number; fee: number };
    /** The gas of cell loads, dictionary look-ups, hashing, signature checks and the send alone. */
    floor?: number;
}

export const TARGETS: Record<string, Target> = {
    'forward 1/1': { limit: 4_700, baseline: { gas: 7_555, fee: 3_657_200 }, floor: 2_202 },
    'forward 2/3': { limit: 5_800, baseline: { gas: 10_543, fee: 4_852_400 }, floor: 2_722 },
    'forward 3/5': { limit: 7_000, baseline: { gas: 15_231, fee: 6_727_600 }, floor: 3_267 },
    'forward 7/10': { limit: 11_500, baseline: { gas: 27_383, fee: 11_588_400 }, floor: 5_147 },
    'forward 13/19': { limit: 30_500, baseline: { gas: 65_111, fee: 26_679_600 }, floor: 20_242 },
    'forward 34/50': { limit: 145_000, baseline: { gas: 251_159, fee: 101_098_800 }, floor: 116_923 },
    // The baseline refuses these keys.
    'forward 67/100': { limit: 345_000, floor: 280_030 },
    'register 3/5': { limit: 13_500, baseline: { gas: 10_750, fee: 4_900_000 } },
    'update 3/5': { limit: 12_500, baseline: { gas: 10_294, fee: 4_692_000 } },
    'remove 3/5': { limit: 7_700, baseline: { gas: 8_525, fee: 4_010_000 } },
};

/** How much more forwarding may cost with 100 verifiers registered than with 20. */
export const FULL_REGISTRY_ALLOWANCE = 500;
