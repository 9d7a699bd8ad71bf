import { Address, beginCell } from '@ton/core';
import { collectSignatures, formatRequest, httpReader, requestMedian } from 'ton-verifier-registry';
import { groupQuorum, groupSigner, httpMember, parseGroup } from 'ton-verifier-registry/threshold';

export const messageTo =
    (target: Address) =>
    ({ value }) => ({ target, payload: beginCell().storeUint(value, 64).endCell() });

export async function run({ file, urls, address }) {
    const [group, registry] = [parseGroup(file), Address.parse(address)];
    const each = (open) => Object.fromEntries(urls.map((url) => [url, open(url)]));
    const { request } = await requestMedian({
        network: 'local',
        registry,
        verifier: 'acme',
        sender: registry,
        topic: 'a',
        feed: { message: messageTo(registry) },
        members: group,
        readers: each(httpReader),
    });
    const signers = { group: groupSigner(group, each(httpMember)) };
    return formatRequest(await collectSignatures(request, { verifier: groupQuorum(group), signers }));
}
