import { readRequestFile } from './request-files';
import type { Output } from '../../terminal/output';
import { showRequest } from './request-view';

export function inspect(output: Output, file: string): void {
    showRequest(output, readRequestFile(file), { file });
}
