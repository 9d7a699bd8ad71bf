import { sourceItemCode } from '../../../wrappers/compiled/SourceItem';
import { explainSourcesCode, SOURCES_EXIT_CODES } from '../../../wrappers/sources/constants';
import { refusedBy } from '../../chain/outcome/outcome';
import type { Receiving } from '../../registry/operations/forward';

/** The sources registry only passes a publication on, so it is the item that decides. */
export const sourcesReceiving: Receiving = {
    exitCodes: SOURCES_EXIT_CODES,
    judge({ children: [atItem] }) {
        if (!atItem?.transaction?.inMessage?.init?.code?.equals(sourceItemCode())) {
            return null;
        }
        return atItem.exitCode === 0
            ? { status: 'delivered', summary: 'The sources are published.' }
            : { ...refusedBy('The item', atItem, explainSourcesCode), status: 'refunded' };
    },
};
