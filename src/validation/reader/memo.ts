/** Works each value out once, however many ask for it and whether or not it is ready yet. */
export class Memo {
    private readonly kept = new Map<string, Promise<unknown>>();

    always<T>(id: string, read: () => Promise<T>): Promise<T> {
        const pending = (this.kept.get(id) as Promise<T> | undefined) ?? read();
        this.kept.set(id, pending);
        return pending;
    }

    /** What does not exist is not kept, so that questions about made-up keys cannot fill a long-lived memo. */
    async once<T>(id: string, read: () => Promise<T | null>): Promise<T | null> {
        const value = await this.always(id, read);
        if (value === null) {
            this.kept.delete(id);
        }
        return value;
    }
}

/** How many sets of trusted validators a view keeps the scores and the verdicts of. */
const MAX_KEPT_TRUSTS = 16;

/** Visitors choose whom to trust, so what follows from their choice is kept within a bound. */
export function keepForTrust<T>(kept: Map<string, T>, id: string, value: T): T {
    if (kept.size >= MAX_KEPT_TRUSTS) {
        kept.clear();
    }
    kept.set(id, value);
    return value;
}
