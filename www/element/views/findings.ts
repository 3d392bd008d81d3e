// All that comes after the answer. A long report shows its main plots, and groups the rest behind a bar to jump by.
import { html, nothing, type TemplateResult } from "lit";
import type { Report } from "../../api/types.ts";
import { figureGroups } from "../../core/report.ts";
import type { Draft } from "../state/draft.ts";
import { allEstimates } from "./estimates.ts";
import { figureView } from "./figures.ts";
import { methodSections } from "./manual.ts";
import { type Content, fold, paged } from "./parts.ts";
import { resultTable } from "./result-table.ts";
import type { View } from "./view.ts";
import { explained, termList, typeset } from "./words.ts";

const MAIN_PLOTS = 2;
const MOST_CARDS = 7;

export function isLong(report: Report): boolean {
  return figureGroups(report).length + report.tables.filter(({ folded }) => !folded).length > MOST_CARDS;
}

export function working(steps: Report["working"]): TemplateResult {
  return html`<ul class="working">
    ${steps.map(({ text, formula }) => html`<li>${typeset(text)}${formula ? html`<p class="sum">${typeset(formula)}</p>` : nothing}</li>`)}
  </ul>`;
}

export function findings(view: View, draft: Draft, report: Report): Content {
  const groups = figureGroups(report);
  const plots = (from: number, to?: number): Content =>
    groups.slice(from, to).map((group) => figureView(view, report, group));
  const tables = (): Content =>
    report.tables.map((table) => html`<div class="card">${resultTable(view, report, table)}</div>`);
  const calculation = (): Content => {
    const page = paged(view, "working", report.working.length);
    const steps = working(report.working.slice(page.from, page.to));
    return [html`<p>${explained(report.methods)}</p>`, steps, page.controls, methodSections(view, draft.method)];
  };
  const part = (name: string, title: string, content: () => Content, contents = ""): TemplateResult =>
    html`<div class=${contents ? "group" : "card"} tabindex="-1" data-part=${name}>
      ${fold(
        view,
        name,
        html`<h4>${title}</h4>
          ${contents ? html`<span class="muted contents">${typeset(contents)}</span>` : nothing}`,
        false,
        content,
      )}
    </div>`;
  const morePlots = groups
    .slice(MAIN_PLOTS)
    .map(([first, ...others]) => (others.length > 0 ? first?.group : first?.title));
  const body: Content = isLong(report)
    ? [
        plots(0, MAIN_PLOTS),
        morePlots.length > 0
          ? part("plots", `More plots (${morePlots.length})`, () => plots(MAIN_PLOTS), morePlots.join(" · "))
          : nothing,
        part(
          "tables",
          `Tables (${report.tables.length})`,
          tables,
          report.tables
            .slice(0, 12)
            .map(({ title }) => title)
            .join(" · "),
        ),
      ]
    : [plots(0), tables()];
  return [
    body,
    html`<div class="card" tabindex="-1" data-part="estimates">${allEstimates(view, draft, report)}</div>`,
    part("calculation", "How this was calculated", calculation),
    part("terms", "Terms used here", () => termList(report)),
  ];
}

export function jumpBar(view: View, report: Report): Content {
  if (!isLong(report)) return nothing;
  const parts = {
    inputs: !view.session.setup.resultsOnly && "Inputs",
    answer: "Answer",
    plots: figureGroups(report).length > MAIN_PLOTS && "More plots",
    tables: "Tables",
    estimates: "Estimates",
    calculation: "Working",
  };
  const jump = async (name: string): Promise<void> => {
    view.state(`fold ${name}`, false)[1](true);
    await view.host.updateComplete;
    const part = view.host.renderRoot.querySelector<HTMLElement>(`[data-part="${name}"]`);
    part?.focus({ preventScroll: true });
    // A plot has its height only once it is drawn, in the second frame from now.
    for (let frame = 0; frame < 3; frame++) await new Promise(requestAnimationFrame);
    part?.scrollIntoView();
  };
  const buttons = Object.entries(parts).map(([name, title]) =>
    title ? html`<button class="quiet to-${name}" @click=${() => jump(name)}>${title}</button>` : nothing,
  );
  return html`<div class="jumps" role="group" aria-label="Jump to">${buttons}</div>`;
}
