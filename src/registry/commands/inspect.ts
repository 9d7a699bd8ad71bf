import type { Output } from '../../terminal/output';
import { readRequestFile } from './request-files';
import { showRequest } from './request-view';

export function inspect(output: Output, file: string): void {
    showRequest(output, readRequestFile(file), { file });
}
