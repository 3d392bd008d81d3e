// Options that earlier releases stored, as those that now give the same answer.
import type { OptionValue } from "../api/types.ts";

type Options = Record<string, OptionValue>;

/** A stored analysis holds every option of its release, so one that it lacks is newer than it. */
export function migrated(method: string, stored: Options): Options {
  if (method === "forecast" && "tested_years" in stored) return { scaled_limits: true, ...stored };
  if (method !== "age-composition") return stored;
  const { age_notation: notation, ...rest } = stored;
  return !notation || notation === "auto" || rest["samples.ages"] ? rest : { ...rest, "samples.ages": notation };
}
