import { readRequestFile } from '../../files/request';
import type { Output } from '../output';
import { showRequest } from '../request-view';

export function inspect(output: Output, file: string): void {
    showRequest(output, readRequestFile(file), { file });
}
