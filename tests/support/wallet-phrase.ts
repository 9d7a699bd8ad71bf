/** A throwaway TON phrase: the one in docs/registry/operating.md. */
export const TEST_WALLET_PHRASE =
    'mix mango between enrich same spy magic mandate hood special huge vapor vital shrug army glad lyrics team obvious child because concert fat hire';
