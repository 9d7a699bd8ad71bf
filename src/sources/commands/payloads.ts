import { parsePublication } from '../../../wrappers/sources/payload';
import { formatKey, toHex } from '../../input/bytes';
import type { Payloads } from '../../registry/commands/system';
import { sourcesReceiving } from '../operations/judge';

export const sourcesPayloads: Payloads = {
    describe({ description }) {
        const { verifierId, codeHash, url } = parsePublication(description.payload);
        const value = { verifierId: formatKey(verifierId), codeHash: toHex(codeHash), url };
        return { label: 'To a sources registry', field: 'sourcesPublication', value };
    },
    ...sourcesReceiving,
};
