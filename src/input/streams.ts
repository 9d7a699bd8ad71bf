/** All the bytes, or `null` as soon as there are more than `maxBytes`. The rest is then not read. */
export async function readUpTo(source: AsyncIterable<Uint8Array>, maxBytes: number): Promise<Buffer | null> {
    const chunks = [];
    let length = 0;
    for await (const chunk of source) {
        if ((length += chunk.length) > maxBytes) {
            return null;
        }
        chunks.push(chunk);
    }
    return Buffer.concat(chunks);
}

/** Not every browser can iterate over a body itself. */
export async function* bodyOf({ body }: Response): AsyncIterable<Uint8Array> {
    const reader = (body as ReadableStream<Uint8Array> | null)?.getReader();
    try {
        for (let next = await reader?.read(); next?.value; next = await reader?.read()) {
            yield next.value;
        }
    } finally {
        await reader?.cancel();
    }
}
