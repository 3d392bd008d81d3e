// The parts of a report, as every view and export names and orders them.
import type { Estimate, Figure, Notice, Report, ResultTable } from "../api/types.ts";
import { percent } from "./numbers.ts";

type Rows = ResultTable["rows"];

export function plainTable(name: string, title: string, columns: string[], rows: Rows): ResultTable {
  return { name, title, note: "", columns, rows, display: [], folded: false };
}

/** The label with the keys: "Total run (2006)". */
export function fullLabel({ label, keys }: Estimate): string {
  const values = Object.values(keys);
  return values.length > 0 ? `${label} (${values.join(", ")})` : label;
}

/** The headlines, with those that the summary speaks of first. */
export function leading({ estimates, summary }: Report): Estimate[] {
  const isSaid = ({ keys, rounded }: Estimate): number =>
    Number([` ${rounded?.value}`, ...Object.values(keys)].every((part) => summary.includes(part)));
  return estimates.filter(({ headline }) => headline).sort((one, other) => isSaid(other) - isSaid(one));
}

export function levelText({ options }: Report): string {
  return percent(Number(options.level));
}

/** Each group takes the place of its first figure. */
export function figureGroups({ figures }: Report): Figure[][] {
  const groups = new Map<string | Figure, Figure[]>();
  for (const figure of figures) {
    const group = groups.get(figure.group ?? figure) ?? [];
    groups.set(figure.group ?? figure, group);
    group.push(figure);
  }
  return [...groups.values()];
}

/** The words of a report, without its cells. */
export function reportTexts({ summary, methods, notices, estimates, tables, figures }: Report): string[] {
  return [
    summary,
    methods,
    ...notices.map(({ message }) => message),
    ...new Set(estimates.flatMap(({ label, interval }) => [label, interval ?? ""])),
    ...tables.flatMap(({ title, note, columns }) => [title, note, ...columns]),
    ...figures.flatMap(({ title, caption }) => [title, caption]),
  ];
}

export function noticeKind({ severity, choices }: Notice): "Question" | "Warning" | "Note" {
  if (severity === "warning" && choices.length > 0) return "Question";
  return severity === "warning" ? "Warning" : "Note";
}
