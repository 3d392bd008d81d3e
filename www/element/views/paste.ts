import type { TableSpec } from "../../api/types.ts";
import type { Draft } from "../state/draft.ts";
import type { View } from "./view.ts";

/** The HTML form is preferred: its plain twin loses merged cells and runs footnote marks into the numbers. */
export function clipboardTable({ clipboardData }: ClipboardEvent): string {
  const markup = clipboardData?.getData("text/html") ?? "";
  return /<table[\s>]/i.test(markup) ? markup : (clipboardData?.getData("text/plain") ?? "");
}

export function replaceWithPaste({ session }: View, draft: Draft, spec: TableSpec, data: string): void {
  const replaced = spec.name in draft.analysis.tables;
  draft.replaceTable(spec.name, { data }, "pasting a table");
  if (replaced) session.say(`Pasted over ${spec.title}. Undo brings back what was there.`);
}

/** The cells of pasted text that is part of a table, or undefined when it looks like a whole one with headers. */
export function pastedBlock(text: string): string[][] | undefined {
  const rows = text
    .replace(/[\r\n]+$/, "")
    .split(/\r\n?|\n/)
    .map((line) => line.split("\t"));
  const first = rows[0] ?? [];
  const headed = rows.length > 1 && first.length > 1 && !first.some((cell) => /^[-−]?[\d.,% ]+$/.test(cell));
  const otherSeparator =
    rows.length > 1 && first.length === 1 && rows.some(([cell = ""]) => /[;|]|,(?!\d{3}\b)|\d +\d/.test(cell));
  return headed || otherSeparator ? undefined : rows;
}
