// Options that earlier releases stored, as those that now give the same answer.
import type { Method, OptionValue } from "../api/types.ts";

type Options = Record<string, OptionValue>;

export function migrated(method: Method, stored: Options): Options {
  const options = { ...formerly(method, stored), ...stored };
  if (method.name !== "age-composition") return options;
  const { age_notation: notation, ...rest } = options;
  return !notation || notation === "auto" || rest["samples.ages"] ? rest : { ...rest, "samples.ages": notation };
}

/**
 * Save writes out every default, so an option that such work lacks is newer than it.
 * A file written by hand names only a few, and means today's defaults by the rest.
 */
function formerly({ options }: Method, stored: Options): Options {
  const usual = options.filter((spec) => spec.default !== null && spec.former === undefined);
  const isWrittenOut = usual.filter(({ name }) => name in stored).length > usual.length / 2;
  const value = (kind: string, text: string): OptionValue => (kind === "switch" ? text === "true" : text);
  const corrected = options.flatMap(({ name, kind, former }) => (former ? [[name, value(kind, former)] as const] : []));
  return isWrittenOut ? Object.fromEntries(corrected) : {};
}
