import { parseChange } from '../../../wrappers/validation/change';
import { VALIDATION_EXIT_CODES } from '../../../wrappers/validation/exit-codes';
import type { Payloads } from '../../registry/commands/system';
import { plainJson } from '../model/json';

export const validationPayloads: Payloads = {
    describe({ description, network }) {
        const value = plainJson(parseChange(description.payload), network);
        return { label: 'To a validation record', field: 'validationChange', value };
    },
    exitCodes: VALIDATION_EXIT_CODES,
};
