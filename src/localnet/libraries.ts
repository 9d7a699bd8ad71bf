import type { Cell } from '@ton/core';
import type { SmartContract } from '@ton/sandbox';

/** The libraries that an account marks as public. They count only if it is in the masterchain. */
export function publicLibraries({ accountState }: SmartContract): Cell[] {
    const libraries = accountState?.type === 'active' ? accountState.state.libraries?.values() : undefined;
    return (libraries ?? []).filter((library) => library.public).map(({ root }) => root);
}
