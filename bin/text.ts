// Reports and help as plain text for a terminal.
import type { Method, Notice, Report, ResultTable, Suggestion } from "../www/api/types.ts";
import { noticeKind } from "../www/core/report.ts";
import { choicesText } from "./choices.ts";

/** A user's text must not be able to move the cursor or recolour the terminal. */
export function inert(text: string): string {
  return text.replace(/(?!\n)\p{Cc}/gu, " ");
}

function aligned(rows: string[][]): string {
  const columns = (rows[0] ?? []).map((_, at) => ({
    width: rows.reduce((most, row) => Math.max(most, row[at]?.length ?? 0), 0),
    numeric: rows.slice(1).every((row) => /^[-–\d.,%e]*$/.test(row[at] ?? "")),
  }));
  const line = (row: string[]): string =>
    columns
      .map(({ width, numeric }, at) => (numeric ? (row[at] ?? "").padStart(width) : (row[at] ?? "").padEnd(width)))
      .join("  ");
  return rows.map((row) => line(row).trimEnd()).join("\n");
}

/** `files` gives the paths of each table, for the choices that take one to another method. */
export function noticeText(notice: Notice, files: Record<string, string[]>): string {
  return `${noticeKind(notice)}: ${notice.message}${choicesText(notice.choices, files[notice.table ?? ""])}`;
}

export function reportText(report: Report, files: Record<string, string[]>): string {
  const notices = (severity: string): string[] =>
    report.notices.filter((notice) => notice.severity === severity).map((notice) => noticeText(notice, files));
  const headlines = report.estimates
    .filter((estimate) => estimate.headline)
    .map(({ label, keys, display, interval }) => [
      [label, ...Object.values(keys)].join(", "),
      display.value,
      display.se ?? "",
      display.interval ? `${display.interval} (${interval})` : (interval ?? ""),
    ]);
  const tables = report.tables.filter((table) => table.display.length > 0).map(tableText);
  const lead =
    headlines.length > 0
      ? aligned([[report.provisional ? "Provisional estimate" : "Estimate", "Value", "SE", "Interval"], ...headlines])
      : "";
  const parts = [...notices("warning"), report.summary, lead, ...tables, notices("note").join("\n")];
  return inert(parts.filter(Boolean).join("\n\n"));
}

export function tableText({ title, columns, display, note }: ResultTable): string {
  return [title, aligned([columns, ...display]), note].filter(Boolean).join("\n");
}

export function suggestionsText(suggestions: Suggestion[], file: string): string {
  const choices = suggestions.map(({ method, table, reason }) => ({
    label: reason,
    method,
    tables: { [table]: "" },
    options: {},
    merge: false,
  }));
  const none =
    "No method reads this table. Check that it has its header row, and see fishwheel METHOD --help for the columns.";
  return choices.length > 0 ? inert(`Best first:${choicesText(choices, [file])}`) : none;
}

export function catalogueText(methods: Method[]): string {
  return aligned(methods.map((method) => [method.name, method.summary]));
}

export function methodText(method: Method): string {
  const tables = method.tables.map((table) => {
    const columns = table.columns.map((column) => [
      "",
      column.required ? column.name : `[${column.name}]`,
      column.help,
    ]);
    if (table.others) columns.push(["", `(each ${table.others.name})`, table.others.help]);
    return `Table ${table.name}${table.required ? "" : " (optional)"}: ${table.help}\n${aligned(columns)}`.trimEnd();
  });
  const options = method.options.map((option) => {
    const values =
      option.kind === "choice" ? option.choices.map(([value]) => value).join("|") : (option.default ?? "…");
    return ["", `${option.name}=${values}`, `${option.title}. ${option.help}`];
  });
  const examples = method.examples.map((example) => ["", example.name, example.title]);
  const parts = [`${method.name}: ${method.summary}`, ...tables];
  return [...parts, `Options, with the default first:\n${aligned(options)}`, `Examples:\n${aligned(examples)}`].join(
    "\n\n",
  );
}
