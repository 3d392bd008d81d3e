// A table as HTML, which is the form that Word takes from the clipboard.
import type { ResultTable } from "../../api/types.ts";
import { withSubscripts } from "../symbols.ts";
import { escaped } from "./package.ts";

/** Marks our own, whose plain twin is the one with every digit. */
export const OWN_TABLE = "data-fishwheel";
/** Past this a table is for a spreadsheet, and goes as plain text alone. */
const MOST_CELLS = 20_000;

/** Cells show the page's digits. The attributes give Excel, LibreOffice and Sheets all of them. */
export function htmlTable({ columns, rows, display }: ResultTable): string | undefined {
  if (display.length !== rows.length || rows.length * columns.length > MOST_CELLS) return undefined;
  const sides = columns.map((_, at) => (rows.some((row) => typeof row[at] === "number") ? "right" : "left"));
  const cell = (tag: string, value: string | number | null, shown: string, at: number, rules: string): string => {
    const isNumber = typeof value === "number";
    const style = `padding:1pt 5pt;text-align:${sides[at]};${rules}${isNumber ? "" : "mso-number-format:'\\@'"}`;
    const exact = isNumber
      ? ` x:num="${value}" sdval="${value}" sdnum="1033;1033;${pattern(shown)}" data-sheets-value='{"1":3,"3":${value}}'`
      : "";
    // A spreadsheet that ignores the format would run it.
    const text = !isNumber && /^\s*[=+@-](?![\d.,]+%?$)./s.test(shown) ? `'${shown}` : shown;
    const content = withSubscripts(text, escaped, (piece) => `<sub>${piece}</sub>`).join("");
    return `<${tag} align="${sides[at]}" style="${style}"${exact}>${content}</${tag}>`;
  };
  const rule = (side: string): string => `border-${side}:1px solid black;`;
  const head = columns.map((title, at) => cell("th", title, title, at, rule("top") + rule("bottom"))).join("");
  const body = rows.map((row, down) => {
    const rules = down === rows.length - 1 ? rule("bottom") : "";
    const cells = row.map((value, at) => cell("td", value, display[down]?.[at] ?? String(value ?? ""), at, rules));
    return `<tr>${cells.join("")}</tr>`;
  });
  return `<html xmlns:x="urn:schemas-microsoft-com:office:excel"><meta charset="utf-8"><table ${OWN_TABLE} style="border-collapse:collapse"><thead><tr>${head}</tr></thead><tbody>${body.join("")}</tbody></table></html>`;
}

/** A spreadsheet's format for a number that is shown like this. */
function pattern(shown: string): string {
  const [, whole = "", decimals = "", end = ""] = /^-?([\d,]+)(\.\d+)?(%|e)?/.exec(shown) ?? [];
  if (!whole) return "General";
  return (whole.includes(",") ? "#,##0" : "0") + decimals.replace(/\d/g, "0") + end.replace("e", "E+00");
}
