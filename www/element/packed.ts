// The catalogue, the workers' script, the core and the manual are one xz stream. The script holds its head, which is the catalogue.
// The rest is in the script too or, on the hosted page, in a file beside it.
import { ends, head, hosted, rest, restLength } from "#bundled";
import { XzReadableStream } from "xz-decompress";
import { fromBase64 } from "../core/base64.ts";

const ownUrl = (document.currentScript as HTMLScriptElement | null)?.src.replace(/\?.*/, "") || undefined;

/** Where the one script is. Undefined when it is inline, or under another name, as in a host's own bundle. */
export const scriptUrl = hosted ? new URL("fishwheel.js", ownUrl).href : ownUrl?.match(/^.*\/fishwheel\.js$/)?.[0];

const PARTS = ["catalogue", "worker", "core", "manual"] as const;
/** Called each time more of a part arrives, with room for all of it. */
type OnPart = (part: (typeof PARTS)[number], bytes: Uint8Array, arrived: number) => void;

export class NotDownloaded extends Error {}

export function unpackCatalogue(): Promise<Uint8Array> {
  // The stream is cut short, so it fails, but only after the catalogue.
  return new Promise((resolve, reject) => {
    unpackFrom(inline(head), (part, bytes, arrived) => {
      if (part === "catalogue" && arrived === bytes.length) resolve(bytes);
    }).catch(reject);
  });
}

export async function unpack(onPart: OnPart, onProgress: (fraction: number) => void): Promise<void> {
  if (!hosted) return unpackFrom(inline(head, rest), onPart);
  const response = await fetch(new URL(rest, ownUrl)).catch(() => undefined);
  if (!response?.ok || !response.body) throw new NotDownloaded();
  let received = 0;
  const whole = new TransformStream<Uint8Array, Uint8Array>({
    start: (onward) => onward.enqueue(fromBase64(head)),
    transform(chunk, onward) {
      onProgress((received += chunk.length) / restLength);
      onward.enqueue(chunk);
    },
  });
  // The catalogue has shown that unpacking works, so a failure is the network's, or a portal's page in the file's place.
  await unpackFrom(response.body.pipeThrough(whole), onPart).catch(() => Promise.reject(new NotDownloaded()));
}

function inline(...pieces: string[]): ReadableStream<Uint8Array> {
  return new Blob(pieces.map((piece) => fromBase64(piece) ?? "")).stream();
}

async function unpackFrom(packed: ReadableStream<Uint8Array>, onPart: OnPart): Promise<void> {
  const reader = new XzReadableStream(packed).getReader();
  const bytes = new Uint8Array(Math.max(...ends));
  let filled = 0;
  for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
    const before = filled;
    bytes.set(chunk.value, before);
    filled += chunk.value.length;
    PARTS.forEach((part, index) => {
      const [start, end] = [ends[index - 1] ?? 0, ends[index] ?? 0];
      if (before < end && start < filled) onPart(part, bytes.subarray(start, end), Math.min(filled, end) - start);
    });
  }
}
