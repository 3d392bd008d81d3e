import type { TableSpec } from "../../api/types.ts";
import { OWN_TABLE } from "../../core/office/clipboard.ts";
import type { Draft } from "../state/draft.ts";
import type { View } from "./view.ts";

/** The HTML form is preferred: its plain twin loses merged cells and runs footnote marks into the numbers. */
export function clipboardTable({ clipboardData }: ClipboardEvent): string {
  const markup = clipboardData?.getData("text/html") ?? "";
  return /<table[\s>]/i.test(markup) && !markup.includes(OWN_TABLE)
    ? markup
    : (clipboardData?.getData("text/plain") ?? "");
}

export function replaceWithPaste({ session }: View, draft: Draft, spec: TableSpec, data: string): void {
  const replaced = spec.name in draft.analysis.tables;
  draft.replaceTable(spec.name, { data }, "pasting a table");
  if (replaced) session.say(`Pasted over ${spec.title}. Undo brings back what was there.`);
}

/** A spreadsheet puts quotes around a cell that holds a line break or a tab. Any other quote is part of its cell. */
const CELL = /(?:"((?:[^"]|"")*)"(?=[\t\r\n]|$)|([^\t\r\n]*))(\t|\r\n?|\n|$)/gy;

/** Blank cells count, since they clear what they land on. */
export function pastedCells({ clipboardData }: ClipboardEvent): string[][] {
  const rows: string[][] = [[]];
  for (const [, quoted, plain = "", end] of (clipboardData?.getData("text/plain") ?? "").matchAll(CELL)) {
    rows.at(-1)?.push(quoted?.replaceAll('""', '"').replaceAll("\r\n", "\n") ?? plain);
    if (!end) break;
    if (end !== "\t") rows.push([]);
  }
  // Excel ends its last row with a line break and Sheets does not, so only the HTML tells that from a blank last cell.
  const listed = clipboardData?.getData("text/html").match(/<tr[\s>]/gi)?.length;
  const isEnding = rows.length > 1 && String(rows.at(-1)) === "" && listed !== rows.length;
  return isEnding ? rows.slice(0, -1) : rows;
}

/** Whether the first row repeats some of a table's headers, with any separator. */
export function hasHeaders([first = []]: string[][], headers: string[]): boolean {
  const plain = (text: string): string => text.trim().toLowerCase();
  const known = new Set(headers.map(plain).filter((header) => /\p{L}/u.test(header)));
  return (
    first
      .join("\t")
      .split(/[\t,;|]/)
      .filter((cell) => known.has(plain(cell))).length > 1
  );
}
