/** Runs the jobs in turn, so that a busy moment falls on all alike, and gives each one's median by `clock`. */
export async function medianSeconds(
    jobs: (() => unknown)[],
    runs: number,
    clock = () => performance.now() / 1000,
): Promise<number[]> {
    const times = jobs.map((): number[] => []);
    for (let run = 0; run < runs; run++) {
        for (const [index, job] of jobs.entries()) {
            const started = clock();
            await job();
            times[index]?.push(clock() - started);
        }
    }
    return times.map((each) => each.sort((a, b) => a - b)[runs >> 1] as number);
}
