type Bytes = Uint8Array<ArrayBuffer>;

export class TooLarge extends Error {}

/** Stops reading as soon as there are more than `limit` bytes. */
export async function readAtMost(stream: ReadableStream<Bytes>, limit: number): Promise<Bytes> {
  const reader = stream.getReader();
  const chunks: Bytes[] = [];
  let size = 0;
  for (let next = await reader.read(); !next.done; next = await reader.read()) {
    if ((size += next.value.length) > limit) {
      await reader.cancel();
      throw new TooLarge(`It holds more than the limit of ${limit / 1e6} MB.`);
    }
    chunks.push(next.value);
  }
  const whole = new Uint8Array(size);
  chunks.reduce((at, chunk) => (whole.set(chunk, at), at + chunk.length), 0);
  return whole;
}

/** In small pieces, because a browser inflates each piece whole before the limit can be checked. */
function pieces(bytes: Bytes): ReadableStream<Bytes> {
  const PIECE = 16_384;
  let at = 0;
  return new ReadableStream({
    pull: (stream) => (at < bytes.length ? stream.enqueue(bytes.subarray(at, (at += PIECE))) : stream.close()),
  });
}

export function gzip(bytes: Bytes, limit: number): Promise<Bytes> {
  return readAtMost(pieces(bytes).pipeThrough(new CompressionStream("gzip")), limit);
}

export function gunzip(bytes: Bytes, limit: number): Promise<Bytes> {
  return readAtMost(pieces(bytes).pipeThrough(new DecompressionStream("gzip")), limit);
}
