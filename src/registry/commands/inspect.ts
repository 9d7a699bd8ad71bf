import type { Output } from '../../terminal/output';
import { readRequestFile } from './request-files';
import { showRequest } from './request-view';
import type { Payloads } from './system';

export function inspect(payloads: Payloads[], output: Output, file: string): void {
    showRequest(payloads, output, readRequestFile(file), { file });
}
