// The whole report for paper or PDF: nothing folded, figures as vectors, and the methods and sources at the end.
import { html, nothing, type TemplateResult } from "lit";
import { unsafeHTML } from "lit/directives/unsafe-html.js";
import type { Figure, Report, ResultTable } from "../../api/types.ts";
import type { Analysis } from "../../core/analysis.ts";
import { messageOf } from "../../core/errors.ts";
import { exportedInputs, gridTable, inputCells, INPUTS_NOTE, svg } from "../../core/export.ts";
import { figureGroups } from "../../core/report.ts";
import { count } from "../../core/numbers.ts";
import type { Draft } from "../state/draft.ts";
import { headlineCards } from "./estimates.ts";
import { working } from "./findings.ts";
import { methodSections } from "./manual.ts";
import { applies, optionText } from "./options.ts";
import type { Content } from "./parts.ts";
import { plainTable } from "./result-table.ts";
import { messages, warnings } from "./results.ts";
import { type View } from "./view.ts";
import { termList, typeset } from "./words.ts";

const MOST_ROWS = 200;
const MOST_IN_GROUP = 40;

/** Undefined when there is no report for the present inputs, so that the page prints as it stands. */
export function printView(view: View): TemplateResult | undefined {
  const { draft, report } = view.session;
  if (!draft || !report) return undefined;
  const { method, example } = draft;
  const leftover = draft.leftoverText;
  const notes = messages(report, "note");
  return html`<article class="printed">
    <h2>${view.session.chain ? `${view.session.chain.name}: ` : ""}${method.title}</h2>
    <p class="muted">Fishwheel ${report.version}, ${new Date().toLocaleDateString("en-GB", { dateStyle: "long" })}</p>
    ${example ? html`<p>Started from the example “${example.title}”. ${example.note}</p>` : nothing}${leftover ? html`<p class="banner warning">${leftover}</p>` : nothing}${warnings(report)}
    <p class="summary">${typeset(report.summary)}</p>
    ${headlineCards(report)}${
      notes.length > 0
        ? html`<ul class="notes">
            ${notes.map((note) => html`<li>${typeset(note)}</li>`)}
          </ul>`
        : nothing
    }
    ${figureGroups(report).map(figures)}${report.tables.filter(({ display }) => display.length > 0).map(table)}
    <h3>Inputs</h3>
    ${options(draft, report)}${inputTables(draft)}
    <h3>How this was calculated</h3>
    <p>${typeset(report.methods)}</p>
    ${working(report.working.slice(0, MOST_ROWS))}${cut(report.working.length, MOST_ROWS, "steps")}${methodSections(view, method)}
    <h3>Terms</h3>
    ${termList(report)}
  </article>`;
}

function cut(total: number, most: number, what: string): Content {
  return total > most ? html`<p class="muted">These are the first ${most} of ${count(total)} ${what}.</p>` : nothing;
}

function figures(group: Figure[]): TemplateResult {
  const frame = { width: group.length > 1 ? 420 : 720, dark: false, standalone: true };
  // The core escapes all text in the SVG.
  const drawn = group.slice(0, MOST_IN_GROUP).map(
    (figure) =>
      html`<figure>
        ${unsafeHTML(svg(figure, frame))}
        <figcaption>${typeset(figure.caption)}</figcaption>
      </figure>`,
  );
  return html`<div class=${group.length > 1 ? "pairs" : ""}>${drawn}</div>
    ${cut(group.length, MOST_IN_GROUP, "figures")}`;
}

function table(shown: ResultTable): TemplateResult {
  return html`<h4>${typeset(shown.title)}</h4>
    <div class=${shown.columns.length > 9 ? "crowded" : ""}>${plainTable(shown, 0, MOST_ROWS)}</div>
    ${cut(shown.display.length, MOST_ROWS, "rows")}${shown.note ? html`<p class="muted">${typeset(shown.note)}</p>` : nothing}`;
}

function options(draft: Draft, report: Report): TemplateResult {
  const listed = Object.entries(report.options).flatMap(([name, value]) => {
    const spec = draft.method.options.find((one) => one.name === name);
    return value === null || (spec && !applies(draft, spec)) ? [] : `${spec?.title ?? name}: ${optionText(value)}`;
  });
  return html`<p>${typeset(listed.join(" · "))}</p>`;
}

const printed = new WeakMap<Analysis, Content>();

function inputTables({ analysis: given, method }: Draft): Content {
  const make = (): Content => {
    const { analysis, isCut } = exportedInputs(given, method);
    const tables = method.tables.map(({ name, title, raw }) => {
      const input = analysis.tables[name];
      if (!input) return nothing;
      if (raw) return html`<p>${title}: ${count(input.data.length)} bytes.</p>`;
      const cells = inputCells(analysis, name);
      // Spaces let a long header wrap between its words.
      const columns = cells[0]?.map((header) => header.replaceAll("_", " ")) ?? [];
      return table({ ...gridTable(name, title, cells), columns });
    });
    return [tables, isCut ? html`<p class="muted">${INPUTS_NOTE}</p>` : nothing];
  };
  try {
    if (!printed.has(given)) printed.set(given, make());
    return printed.get(given);
  } catch (error) {
    return html`<p class="muted">The inputs are not printed. ${messageOf(error)}</p>`;
  }
}
