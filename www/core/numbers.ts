// Numbers as text. The core rounds them, as it does those of a report.
import { core } from "./engine.ts";

/** See src/report/format.rs. */
type Format = "exact" | "day" | { fixed: number } | { significant: number } | { percent: number };

export function numberText(value: number, format: Format): string {
  return core().number_text(value, format);
}

export function percent(share: number): string {
  return numberText(share, { percent: 1 }).replace(".0%", "%");
}

/** A whole number of rows or bytes, which the page shows before the core has arrived. */
export function count(number: number): string {
  return number.toLocaleString("en-US");
}
