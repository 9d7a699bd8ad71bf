import { InvalidInputError } from '../../../wrappers/common/errors';
import { parseAddress } from '../../input/address';
import type { Output } from '../../terminal/output';
import { loadFeed } from '../cosigner/operator-modules';
import { httpReader, requestMedian } from '../feed/collect';
import { requireVerifier } from '../operations/membership';
import { collectSignatures } from '../quorum/collect';
import { describeTimeLeft, secondsLeft } from '../quorum/lifetime';
import { parseTopic } from '../quorum/reading';
import { readGroupFile } from './group-file';
import type { RegistryOptions, SignerOptions } from './options';
import { connectToRegistry } from './registry-address';
import { addToRequestFile, saveRequestFile } from './request-files';
import { chooseSigners, listedGroup, namedUrls } from './signers';

interface Options extends RegistryOptions, SignerOptions {
    feed: string;
    topic: string;
    verifier: string;
    sender: string;
    force?: true;
}

export async function median(output: Output, file: string, options: Options): Promise<void> {
    if (!options.url) {
        throw new InvalidInputError('--url', 'is needed, once for each co-signer');
    }
    const { client, network, registry } = connectToRegistry(options);
    const [topic, sender] = [parseTopic('--topic', options.topic), parseAddress('--sender', options.sender, network)];
    const signersOf = chooseSigners(output, options, network);
    const feed = await loadFeed(options.feed);
    const verifier = await requireVerifier(client, registry, options.verifier);
    const groups = options.group?.map((each) => readGroupFile(each, network));

    if (!groups && verifier.backends.length === 1 && options.url.length > 1) {
        output.note("Warning: the verifier lists one key. If that is a group's, give --group.");
    }

    const { request, value, time, reports } = await requestMedian({
        network,
        registry,
        verifier: verifier.id,
        sender,
        topic,
        feed,
        members: groups ? listedGroup(options.group ?? [], groups, verifier) : verifier,
        readers: namedUrls(options)(httpReader),
    });
    output.note(...reports.map(({ name, detail }) => `${name}: ${detail}`));
    // A file that is taken is refused before anyone signs.
    await saveRequestFile(file, request, options.force);
    const signed = await collectSignatures(request, { verifier, signers: signersOf(verifier) });
    await addToRequestFile(file, signed);
    output.result({ file, topic, value, time, reports }, [
        `The median of ${topic} is ${value}. ${file} is signed, with ${describeTimeLeft(secondsLeft(signed))} to send it.`,
    ]);
}
