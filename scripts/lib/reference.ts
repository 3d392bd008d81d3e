// A method's declaration as Markdown.
import type { ColumnSpec, Method, OptionSpec, TableSpec } from "../../www/api/types.ts";

export function markdownTable(titles: string[], rows: string[][]): string {
  const line = (cells: string[]): string => `| ${cells.map((cell) => cell.replaceAll("|", "\\|")).join(" | ")} |`;
  return [line(titles), `|${"---|".repeat(titles.length)}`, ...rows.map(line)].join("\n");
}

const MOST_HEADERS = 6;

function columnRow(column: ColumnSpec, name: string): string[] {
  const extras = [
    column.uncertain ? "May have an SE, CV or variance." : "",
    column.synonyms.length > 0 ? `Headers such as: ${column.synonyms.slice(0, MOST_HEADERS).join(", ")}.` : "",
  ];
  return [
    `${name} (${column.kind}${column.required ? "" : ", optional"})`,
    [column.help, ...extras].filter(Boolean).join(" "),
  ];
}

function tableReference({ name, required, help, columns, others }: TableSpec): string {
  const rows = columns.map((column) => columnRow(column, `\`${column.name}\``));
  if (others) rows.push(columnRow(others, `each ${others.name}`));
  const lead = `**Table \`${name}\`**${required ? "" : " (optional)"}. ${help}`;
  return rows.length > 0 ? `${lead}\n\n${markdownTable(["Column", "Meaning"], rows)}` : lead;
}

function optionRow(option: OptionSpec): string[] {
  const values =
    option.kind === "choice" ? option.choices.map(([value]) => value).join(", ") : String(option.default ?? "");
  const when = option.when ? `Applies when \`${option.when[0]}\` is ${option.when[1].join(" or ")}.` : "";
  return [`\`${option.name}\``, values, [`${option.title}.`, option.help, when].filter(Boolean).join(" ")];
}

export function inputsReference({ tables, options, examples }: Method): string {
  return [
    ...tables.map(tableReference),
    markdownTable(["Option", "Default, then other choices", "Meaning"], options.map(optionRow)),
    `Examples: ${examples.map(({ name, title }) => `\`${name}\` (${title})`).join("; ")}.`,
  ].join("\n\n");
}
