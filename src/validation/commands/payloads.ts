import { parseChange } from '../../../wrappers/validation/change';
import type { Payloads } from '../../registry/commands/system';
import { plainJson } from '../model/json';
import { validationReceiving } from '../operations/judge';

export const validationPayloads: Payloads = {
    describe({ description, network }) {
        const value = plainJson(parseChange(description.payload), network);
        return { label: 'To a validation record', field: 'validationChange', value };
    },
    ...validationReceiving,
};
