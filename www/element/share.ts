// An analysis or project as a code for links and embeds: the stored form, gzipped, in URL-safe base64.
import type { Method } from "../api/types.ts";
import { fromBase64, toBase64 } from "../core/base64.ts";
import { inputError } from "../core/errors.ts";
import { fromFileText, toStored, type Work } from "../core/project/project.ts";
import { gunzip, gzip, TooLarge } from "./gzip.ts";

const MOST_UNPACKED = 8e6;
/** Comes to 200,000 characters, which every current browser takes in an address. */
const MOST_PACKED = 150_000;

export async function toCode(work: Work, catalogue: Method[]): Promise<string> {
  const tooLarge = inputError("This analysis is too large for a link.", "Save it as a file and send that.");
  const json = new TextEncoder().encode(JSON.stringify(toStored(work, catalogue)));
  if (json.length > MOST_UNPACKED) throw tooLarge;
  const packed = await gzip(json, MOST_PACKED).catch(() => Promise.reject(tooLarge));
  return toBase64(packed).replaceAll("+", "-").replaceAll("/", "_").replace(/=+$/, "");
}

export async function fromCode(code: string, catalogue: Method[]): Promise<Work> {
  const packed = fromBase64(code.replaceAll("-", "+").replaceAll("_", "/")) ?? new Uint8Array();
  const json = await gunzip(packed, MOST_UNPACKED).catch((error: unknown) => {
    throw error instanceof TooLarge
      ? inputError(
          `The link unpacks to more than the limit of ${MOST_UNPACKED / 1e6} MB.`,
          "Ask for the analysis as a file.",
        )
      : inputError("The link is damaged or cut short.", "Copy all of it, or ask for the analysis as a file.");
  });
  return fromFileText(new TextDecoder().decode(json), catalogue);
}

/** `place` says which of the page's calculators is to open it. */
export function link(code: string, place: number): string {
  return `${location.href.replace(/#.*/s, "")}#analysis=${code}${place > 0 ? `&in=${place}` : ""}`;
}

export function codeInAddress(place: number): string | undefined {
  const fragment = new URLSearchParams(location.hash.slice(1));
  return Number(fragment.get("in")) === place ? (fragment.get("analysis") ?? undefined) : undefined;
}

/** `code` is undefined for an analysis too large to write into the page, which then loads `file`. */
export function embedCode(
  { method, file }: { method?: string; file: string },
  code: string | undefined,
  script: string | undefined,
  iframe: boolean,
): string {
  if (iframe) {
    const page = script ? new URL("embed.html", script).href : "embed.html";
    const fragment = code ? `analysis=${code}` : `src=${file}`;
    return `<iframe title="Fishwheel calculator" width="100%" height="900" src="${page}#${fragment}"></iframe>`;
  }
  const preload = code ? `analysis="${code}"` : `src="${file}"`;
  return `<script src="${script ?? "fishwheel.js"}" defer></script>\n<fishwheel-calculator ${method ? `method="${method}" ` : ""}${preload}></fishwheel-calculator>`;
}
