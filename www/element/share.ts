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

/** After a host's own route, only a gzipped code is taken for ours. */
const IN_ADDRESS = /(?:^#analysis=|[?&]analysis=(?=H4sI))([^&]*)(?:&in=([^&]*))?/;

/** The fragment without a shared analysis. */
export function routeOf(hash: string): string {
  return hash.replace(IN_ADDRESS, "");
}

/** The present address with another fragment. It is whole, because `<base href>` would move a bare fragment elsewhere. */
export function withFragment(hash: string): string {
  return location.href.replace(/#.*/s, "") + hash;
}

/** `place` says which of the page's calculators is to open it, and `route` is the host's own fragment. */
export function link(code: string, place: string, route: string): string {
  const start = route.length < 2 ? "#" : route + (/[?=]/.test(route) ? "&" : "?");
  return withFragment(`${start}analysis=${code}${place === "0" ? "" : `&in=${encodeURIComponent(place)}`}`);
}

/** The first release's links name only the place within a shadow root, and still open there. */
export function codeInAddress(place: string): string | undefined {
  const [, code, named = "0"] = IN_ADDRESS.exec(location.hash) ?? [];
  return [place, place.split("/").at(-1) ?? ""].map(encodeURIComponent).includes(named) ? code : undefined;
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
