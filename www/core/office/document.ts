// What a report in Word holds, for one analysis or for every step of a project.
import type { Figure, Method, Report, ResultTable } from "../../api/types.ts";
import { type Analysis, optionApplies } from "../analysis.ts";
import { creditedExample, leftoverText } from "../example.ts";
import { count } from "../numbers.ts";
import { figureGroups, fullLabel, levelText, noticeKind, plainTable, reportTexts } from "../report.ts";
import { type Term, termsIn } from "../glossary.ts";
import { type Block, docx, type Style } from "./docx.ts";
import { zipped } from "./package.ts";

const MOST_ROWS = 200;
const MOST_IN_GROUP = 6;

/** A figure's title is in its caption. The scale gives 300 dots an inch. */
export const PICTURE = { frame: { width: 650, dark: false, standalone: true }, scale: 3 };

/** From docs/: the glossary, and each method's sources as plain text. */
export interface References {
  glossary: Term[];
  sources: Record<string, string[]>;
}

export interface Section {
  analysis: Analysis;
  method: Method;
  report?: Report;
  /** Why it has no report. */
  problem?: string;
}

export interface Contents {
  /** Left out for a single analysis. */
  project?: { name: string; note?: string };
  steps: Section[];
  references: References;
  pictures: Map<Figure, Uint8Array>;
}

/** Only the page has a canvas, so it draws the figures, and leaves the rest of the document to a worker. */
export async function pictures(
  steps: Section[],
  png: (figure: Figure) => Promise<Uint8Array> | Uint8Array,
): Promise<Contents["pictures"]> {
  const drawn = new Map<Figure, Uint8Array>();
  for (const group of steps.flatMap(({ report }) => (report ? figureGroups(report) : [])))
    for (const figure of group.slice(0, MOST_IN_GROUP)) drawn.set(figure, await png({ ...figure, title: "" }));
  return drawn;
}

export function wordDocument({ project, steps, references, pictures }: Contents): Uint8Array {
  const reports = steps.flatMap(({ report }) => report ?? []);
  const version = `Fishwheel ${reports[0]?.version ?? ""}`.trim();
  const blocks: Block[] = [
    { text: project?.name ?? steps[0]?.method.title ?? "", style: "Title" },
    { text: `${version}, ${new Date().toLocaleDateString("en-GB", { dateStyle: "long" })}`, style: "Note" },
  ];
  const heading = (text: string, style: Style = "Heading1"): number => blocks.push({ text, style });
  const title = ({ method }: Section, at: number): string => `Step ${at + 1}: ${method.title}`;
  if (project) {
    if (project.note) blocks.push({ text: project.note });
    heading("Summary");
    blocks.push(...steps.map((step, at) => ({ lead: `${title(step, at)}.`, text: outcome(step) })));
  }
  for (const [at, step] of steps.entries()) {
    if (project) heading(title(step, at));
    blocks.push(...section(step, project ? "Heading2" : "Heading1", version, pictures));
  }
  const terms = termsIn(reports.flatMap(reportTexts), references.glossary);
  if (terms.length > 0) heading("Terms");
  blocks.push(...terms.map(({ name, meaning }) => ({ lead: `${name}.`, text: meaning })));
  heading("Sources");
  const sources = new Set(steps.flatMap(({ method }) => references.sources[method.name] ?? []));
  blocks.push(...[...sources].map((text): Block => ({ text, style: "Bibliography" })));
  return zipped(docx(blocks));
}

function outcome({ report, problem }: Section): string {
  return report?.summary ?? `No result. ${problem ?? ""}`;
}

function section(step: Section, style: Style, version: string, pictures: Contents["pictures"]): Block[] {
  const { analysis, method, report } = step;
  if (!report) return [{ text: outcome(step) }];
  const under = (text: string, blocks: Block[]): Block[] => (blocks.length > 0 ? [{ text, style }, ...blocks] : []);
  const notices = (kind: string): Block[] =>
    report.notices
      .filter((notice) => noticeKind(notice) === kind)
      .map(({ message, choices: [inUse] }) => ({
        text: kind === "Question" ? `${message} The reading used here: ${inUse?.label}` : message,
      }));
  const [example, leftover] = [creditedExample(analysis, method), leftoverText(analysis, method)];
  const seed =
    report.options.seed === undefined
      ? "No random numbers were drawn."
      : `The random seed was ${String(report.options.seed)}.`;
  const figures: Block[] = [];
  for (const group of figureGroups(report)) {
    for (const figure of group) {
      const png = pictures.get(figure);
      if (png) figures.push({ png, caption: `${figure.title}. ${figure.caption}` });
    }
    if (group.length > MOST_IN_GROUP)
      figures.push({
        text: `${group[0]?.group}: these are the first ${MOST_IN_GROUP} of ${group.length} figures. The page has them all.`,
        style: "Note",
      });
  }
  const tables = [...report.tables, settings(method, report)].filter(({ display }) => display.length > 0);
  const lead = headlines(report);
  return [
    ...under("Result", [
      { text: report.summary },
      ...(lead.display.length > 0 ? [{ table: lead }] : []),
      ...(example ? [{ lead: "Data.", text: `Started from the example “${example.title}”. ${example.note}` }] : []),
    ]),
    ...under("Open questions", notices("Question")),
    ...under("Warnings", [...(leftover ? [{ text: leftover }] : []), ...notices("Warning")]),
    ...under("Methods", [{ text: `${report.methods} The calculations were made with ${version}. ${seed}` }]),
    ...under("Notes", notices("Note")),
    ...under("Figures", figures),
    ...under(
      "Tables",
      tables.map((table) => ({ table: shortened(table) })),
    ),
  ];
}

function textTable(title: string, columns: string[], display: string[][]): ResultTable {
  return { ...plainTable("", title, columns, display), display };
}

function headlines(report: Report): ResultTable {
  const leading = report.estimates.filter(({ headline }) => headline);
  const display = leading.map((estimate) => {
    const { value, se, interval } = estimate.rounded ?? estimate.display;
    return [fullLabel(estimate), value, se ?? "", interval ?? "", estimate.interval ?? ""];
  });
  const columns = ["Estimate", "Value", "SE", `${levelText(report)} interval`, "Interval by"];
  return {
    ...textTable(`Main estimates${report.provisional ? " (provisional)" : ""}`, columns, display),
    rows: leading.map(({ value, se, lower }) => [null, value, se, lower]),
    note: [
      "Rounded to what their uncertainty supports.",
      ...leading.flatMap((one) => (one.published ? `${fullLabel(one)}: ${one.published.message}` : [])),
    ].join(" "),
  };
}

function settings(method: Method, report: Report): ResultTable {
  const rows = Object.entries(report.options).flatMap(([name, value]) => {
    const spec = method.options.find((one) => one.name === name);
    const text = Array.isArray(value) ? value.join("; ") : String(value ?? "");
    return text && (!spec || optionApplies(method, report.options, spec)) ? [[spec?.title ?? "", name, text]] : [];
  });
  return textTable("Settings", ["Setting", "Option", "Value"], rows);
}

function shortened(table: ResultTable): ResultTable {
  const { rows, display, note } = table;
  if (display.length <= MOST_ROWS) return table;
  const cut = `These are the first ${MOST_ROWS} of ${count(display.length)} rows. The workbook has them all.`;
  return { ...table, rows: rows.slice(0, MOST_ROWS), display: display.slice(0, MOST_ROWS), note: `${cut} ${note}` };
}
