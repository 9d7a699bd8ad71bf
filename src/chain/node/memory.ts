/** A write may wait minutes for backends, and should not go on from what it read before that. */
const KEEP_MS = 60_000;

/** Answers that a command has had a moment ago, or is waiting for. A failure is not kept. */
export class Memory {
    /** Oldest first. */
    private readonly answers = new Map<string, { answer: Promise<unknown>; until: number }>();

    recall<T>(question: string, ask: () => Promise<T>): Promise<T> {
        for (const [asked, { until }] of this.answers) {
            if (until > performance.now()) {
                break;
            }
            this.answers.delete(asked);
        }
        const known = this.answers.get(question);
        if (known) {
            return known.answer as Promise<T>;
        }
        const answer = ask();
        this.answers.set(question, { answer, until: performance.now() + KEEP_MS });
        answer.catch(() => this.answers.delete(question));
        return answer;
    }

    clear(): void {
        this.answers.clear();
    }
}
