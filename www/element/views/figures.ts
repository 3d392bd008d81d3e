// Figures, each with its downloads and its data.
import { html, nothing, type TemplateResult } from "lit";
import type { Figure, Report, ResultTable } from "../../api/types.ts";
import { EXPORT_FRAME, figureTable, fileName, svg } from "../../core/export.ts";
import { download } from "../download.ts";
import { choiceList, type Content, fold } from "./parts.ts";
import { plot, png } from "./plot.ts";
import { exportButton, pagedTable, tableButtons } from "./result-table.ts";
import { valueOf, type View } from "./view.ts";
import { explained } from "./words.ts";

/** Gives about 300 dots an inch across a page of text. */
const PNG_SCALE = 3;

const dataTables = new WeakMap<Figure, ResultTable>();

/** Figures of one group share a card, with a chooser. */
export function figureView(view: View, report: Report, group: Figure[]): Content {
  const [chosen, choose] = view.state(`figure ${group[0]?.group}`, "");
  const figure = group.find(({ name }) => name === chosen) ?? group[0];
  if (!figure) return nothing;
  const chooser = html`<select
    aria-label="Choose a figure: ${figure.group}"
    @change=${(event: Event) => choose(valueOf(event))}
  >
    ${choiceList(
      group.map(({ name, title }) => [name, title]),
      figure.name,
    )}
  </select>`;
  return figureCard(view, report, figure, group.length > 1 ? chooser : nothing);
}

function figureCard(view: View, report: Report, figure: Figure, chooser: Content): TemplateResult {
  const { session } = view;
  const stem = `${report.method}-${figure.name}`;
  const savePng = async (): Promise<void> =>
    download(fileName(stem, "png"), "image/png", await png(figure, EXPORT_FRAME, PNG_SCALE));
  const saveSvg = (): void => download(fileName(stem, "svg"), "image/svg+xml", svg(figure));
  const [isArmed, setArmed] = view.state(`setting on ${figure.name}`, false);
  const sets = session.setup.resultsOnly ? null : figure.drag_sets;
  // As text, like typing, so that one Undo takes back the whole drag.
  const drag = sets
    ? {
        set: (lower: number, upper: number) => session.runWith({ [sets[0]]: String(lower), [sets[1]]: String(upper) }),
        takesTouch: isArmed,
        end: () => setArmed(false),
      }
    : undefined;
  const arming = html`<button class="for-touch" aria-pressed=${isArmed} @click=${() => setArmed(!isArmed)}>
    ${isArmed ? "Now drag across the plot" : "Set the goal by dragging"}
  </button>`;
  const data = (): Content => {
    const table = dataTables.get(figure) ?? figureTable(figure);
    dataTables.set(figure, table);
    return [
      html`<div class="row end">${tableButtons(view, report, `the data of ${figure.title}`, () => table)}</div>`,
      pagedTable(view, table),
    ];
  };
  return html`<div class="card figure" data-figure=${figure.name}>
    <div class="row spread top">
      <h4>${explained((chooser !== nothing && figure.group) || figure.title)}</h4>
      <div class="row tight">
        ${exportButton(view, report, "PNG", `PNG of ${figure.title}`, savePng)}
        ${exportButton(view, report, "SVG", `SVG of ${figure.title}`, saveSvg)}
      </div>
    </div>
    ${chooser} ${sets ? arming : nothing}
    <div class="plot ${sets ? "draggable" : ""} ${isArmed ? "armed" : ""}">
      <canvas
        role="img"
        tabindex="0"
        aria-label="${figure.title}. ${figure.caption} The arrow keys give its values."
        ${plot(figure, view.dark, drag)}
      ></canvas>
    </div>
    <p class="muted note">${explained(figure.caption)}</p>
    ${fold(view, `data ${figure.group ?? figure.name}`, "Data as a table", false, data)}
  </div>`;
}
