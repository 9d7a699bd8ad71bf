// Node answers SIGUSR1 by opening a debugger, through which anyone on the machine could read the process's keys.
// A program imports this before all else.
import { close, url } from 'node:inspector';

const wasAskedFor = /--inspect(-brk|-wait)?(=|\s|$)/.test([...process.execArgv, process.env.NODE_OPTIONS].join(' '));

if (process.platform !== 'win32') {
    process.on('SIGUSR1', () => {});
    // For a signal that came while Node itself was starting.
    const shut = () => !wasAskedFor && url() !== undefined && close();
    shut();
    setTimeout(shut, 100).unref();
}
