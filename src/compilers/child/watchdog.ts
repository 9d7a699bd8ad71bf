// A thread of its own, since a compiler never yields. It reads the memory of the whole process, because V8's limits
// cover neither WebAssembly nor buffers.
import { writeFileSync } from 'node:fs';
import { parentPort, workerData } from 'node:worker_threads';
import { OUT_OF_MEMORY_MARK } from './job';

const INTERVAL_MS = 20;
const memoryBytes = workerData as number;
const parent = process.ppid;

function watch(): void {
    if (process.memoryUsage.rss() > memoryBytes) {
        writeFileSync(OUT_OF_MEMORY_MARK, '');
        process.kill(process.pid, 'SIGKILL');
    }
    // The time cap is the parent's to keep, so this process must not outlive it.
    if (process.ppid !== parent) {
        process.kill(process.pid, 'SIGKILL');
    }
}

// If the mark cannot be written, the process still ends.
process.on('uncaughtException', () => process.kill(process.pid, 'SIGKILL'));
watch();
setInterval(watch, INTERVAL_MS);
parentPort?.postMessage('watching');
