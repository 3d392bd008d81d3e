import { html, nothing, type TemplateResult } from "lit";
import type { Report, ResultTable } from "../../api/types.ts";
import { csv, fileName, marked } from "../../core/export.ts";
import { download } from "../download.ts";
import { count } from "../../core/numbers.ts";
import { type Content, fold, paged } from "./parts.ts";
import { type View } from "./view.ts";
import { explained, typeset } from "./words.ts";

/** What a copy of a table takes from its report: a name for the file, and the provisional mark. */
type About = Report | Pick<Report, "method" | "provisional">;

export function resultTable(view: View, report: About, table: ResultTable): Content {
  const title = html`<h4>${table.folded ? typeset(table.title) : explained(table.title)}</h4>`;
  const buttons = tableButtons(view, report, table.title, () => table);
  if (table.folded)
    return fold(view, `result ${table.name}`, title, false, () => [
      html`<div class="row end">${buttons}</div>`,
      pagedTable(view, table),
    ]);
  return [html`<div class="row spread">${title}${buttons}</div>`, pagedTable(view, table)];
}

/** A result that is out of date has its mark on the page, and a copy would leave that behind. */
export function exportButton(
  { session }: View,
  report: About,
  label: string,
  name: string,
  act: () => Promise<void> | void,
): TemplateResult {
  const isStale = "summary" in report && report !== session.report;
  const guarded = (): Promise<void> | void => {
    if (isStale)
      throw new Error("This result is out of date, so it was not copied or downloaded. Bring it up to date first.");
    return act();
  };
  return html`<button
    class="quiet"
    aria-label=${name}
    aria-disabled=${isStale}
    @click=${() => session.attempt(guarded)}
  >
    ${label}
  </button>`;
}

export function tableButtons(view: View, report: About, title: string, table: () => ResultTable): TemplateResult {
  const save = (made: ResultTable): void =>
    download(fileName(`${report.method}-${made.name}`, "csv"), "text/csv", csv(marked(made, report)));
  return html`<div class="row tight">
    ${exportButton(view, report, "Copy", `Copy ${title}`, () => view.copyTable(marked(table(), report)))}
    ${exportButton(view, report, "CSV", `CSV of ${title}`, () => save(table()))}
  </div>`;
}

export function pagedTable(view: View, table: ResultTable): TemplateResult {
  const page = paged(view, `result ${table.name}`, table.display.length, 36);
  const shown =
    table.display.length > 0
      ? html`<div class="scroll" tabindex="0" role="group" aria-label=${table.title}>
          ${plainTable(table, page.from, page.to)}
        </div>`
      : html`<p class="muted">${count(table.rows.length)} rows, to copy or download.</p>`;
  return html`${shown}${page.controls}${table.note ? html`<p class="muted note">${explained(table.note)}</p>` : nothing}`;
}

export function plainTable({ columns, rows, display }: ResultTable, from: number, to: number): TemplateResult {
  const kinds = columns.map((_, at) =>
    rows.slice(from, to).some((row) => typeof row[at] === "number") ? "number" : "",
  );
  const cell = (text: string, at: number): TemplateResult =>
    html`<td class="${kinds[at] ?? ""} ${text.length > 28 ? "long" : ""}">${typeset(text)}</td>`;
  return html`<table class="data">
    <thead>
      <tr>
        ${columns.map((title, at) => (title ? html`<th scope="col" class=${kinds[at] ?? ""}>${explained(title)}</th>` : html`<td></td>`))}
      </tr>
    </thead>
    <tbody>
      ${display.slice(from, to).map(
        (row) =>
          html`<tr>
            ${row.map(cell)}
          </tr>`,
      )}
    </tbody>
  </table>`;
}
