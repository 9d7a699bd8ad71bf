// Three clocks can disagree: this machine's, the server's, and that of the last block which the node has.
import { unixTime } from '../../../wrappers/common/time';
import { formatSeconds } from '../../input/duration';
import type { AccountAnswer } from './api';

type Times = Pick<AccountAnswer, 'blockTime' | 'serverTime'>;

/** A healthy node is some seconds behind. */
export const NORMAL_LAG_SECONDS = 20;

/** The Unix time at which a message would run: the last block's, unless both other clocks say that it is later. */
export function networkTime({ blockTime, serverTime }: Times): number {
    return Math.max(blockTime, Math.min(unixTime(), serverTime ?? 0));
}

/** Says which clock is off and by how much, in a sentence. `null` if this machine's agrees with the chain's. */
export function describeClocks({ blockTime, serverTime }: Times): string | null {
    const ahead = unixTime() - blockTime;
    if (Math.abs(ahead) <= NORMAL_LAG_SECONDS) {
        return null;
    }
    const gap = formatSeconds(Math.abs(ahead));
    if (ahead < 0) {
        return `This machine's clock is ${gap} behind the chain's; set it right.`;
    }
    if (serverTime === undefined) {
        return `This machine's clock is ${gap} ahead of the node's last block: either the clock is fast, or the node is behind.`;
    }
    const lag = Math.min(serverTime - blockTime, ahead);
    if (lag <= NORMAL_LAG_SECONDS) {
        return `This machine's clock is ${gap} ahead of the chain's; set it right.`;
    }
    const behind = `The node is ${formatSeconds(lag)} behind the network, by its own clock; use another endpoint.`;
    const rest = ahead - lag;
    return rest > NORMAL_LAG_SECONDS ? `${behind} This machine's clock is also ${formatSeconds(rest)} fast.` : behind;
}
