// What the element's attributes ask for.
import type { Method } from "../api/types.ts";
import { LARGEST_FILE } from "../core/analysis.ts";
import { messageOf } from "../core/errors.ts";
import { analysesOf, fromFileText, type Work } from "../core/project/project.ts";
import { readAtMost } from "./gzip.ts";
import { fromCode } from "./share.ts";
import type { Preload } from "./state/workspace.ts";

interface Attributes {
  method?: string;
  methods?: string;
  src?: string;
  analysis?: string;
}

/** Every method that the attributes name, or all of them when they name none. */
export function offeredMethods({ method, methods }: Attributes, work: Work | undefined, catalogue: Method[]): Method[] {
  const preloaded = work ? analysesOf(work).map((analysis) => analysis.method) : [];
  if (method && work && !preloaded.includes(method) && !methods) {
    throw new Error(
      `The calculator's method is ${method}, but its analysis is for ${preloaded.join(", ")}. Change or remove the method attribute.`,
    );
  }
  const names = [...(methods?.split(/[\s,]+/) ?? []), method, ...preloaded].filter(Boolean);
  const known = catalogue.map(({ name }) => name);
  const unknown = names.find((name) => name && name !== "all" && !known.includes(name));
  if (unknown) throw new Error(`There is no method called "${unknown}". Use one of: ${known.join(", ")}.`);
  return catalogue.filter(({ name }) => names.length === 0 || names.includes("all") || names.includes(name));
}

export async function readPreload({ src, analysis }: Attributes, catalogue: Method[]): Promise<Preload | undefined> {
  if (analysis) return { source: analysis, work: await fromCode(analysis, catalogue) };
  if (!src) return undefined;
  try {
    const response = await fetch(src);
    if (!response.ok || !response.body) throw new Error(`The server answered ${response.status}.`);
    const source = new TextDecoder().decode(await readAtMost(response.body, LARGEST_FILE));
    return { source, work: fromFileText(source, catalogue) };
  } catch (cause) {
    throw new Error(`The analysis at ${src} could not be opened. ${messageOf(cause)}`, { cause });
  }
}
