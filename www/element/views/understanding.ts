// What the reader made of a table: problems, open questions, guesses, and the means to overrule them.
import { html, nothing, type TemplateResult } from "lit";
import { live } from "lit/directives/live.js";
import type { Preview } from "../../core/engine.ts";
import { showCell } from "./grid.ts";
import { optionText } from "./options.ts";
import { type Content, fold, select } from "./parts.ts";
import type { TableContext } from "./table-input.ts";
import { count, valueOf } from "./view.ts";

const MOST_PROBLEMS = 50;

type Choice = Preview["choices"][number];

export function understanding(context: TableContext): Content {
  const { view, draft, spec, preview } = context;
  const chooser = ({ option, title, choices, chosen }: Choice): TemplateResult =>
    select(title, chosen === null ? [["", "Choose…"], ...choices] : choices, chosen ?? "", (value) =>
      draft.setOptions({ [option]: value || null }),
    );
  const prominent = ({ option, chosen }: Choice): boolean =>
    chosen === null || option.endsWith(".sheet") || option in draft.analysis.options;
  const others = (): Content =>
    html`<div class="fields">
      ${preview.choices.filter((choice) => !prominent(choice)).map(chooser)}${constants(context)}
    </div>`;
  return [
    problems(context),
    html`<div class="fields">${preview.choices.filter(prominent).map(chooser)}</div>`,
    preview.notes.length > 0
      ? html`<ul class="muted notes">
          ${preview.notes.map((note) => html`<li>${note}</li>`)}
        </ul>`
      : nothing,
    spec.raw ? nothing : fold(view, `reading ${spec.name}`, "Change how it is read", false, others),
  ];
}

function problems({ view, spec, preview }: TableContext): Content {
  if (preview.problems.length === 0) return nothing;
  const items = preview.problems.slice(0, MOST_PROBLEMS).map(({ row, column, message }) => {
    const show =
      row &&
      html`<button class="link" @click=${() => showCell(view, spec.name, [row - 1, column ?? 0])}>
        Show row ${row}
      </button>`;
    return html`<li>${message} ${(preview.editable && show) || nothing}</li>`;
  });
  const more = preview.problems.length - MOST_PROBLEMS;
  return html`<ul class="problems">
    ${items}${more > 0 ? html`<li>And ${count(more)} more.</li>` : nothing}
  </ul>`;
}

/** A report's table often has its year or fishery only in the title. */
function constants({ draft, spec, preview }: TableContext): Content {
  const absent = spec.columns.filter(({ name }) => !preview.columns.some((column) => column.name === name));
  return absent.flatMap(({ name, kind, required }) => {
    const option = `${spec.name}.value.${name}`;
    if (!required && kind !== "year" && !(option in draft.analysis.options)) return [];
    const set = (event: Event): void => draft.setOptions({ [option]: valueOf(event) || null });
    return html`<label class="field"
      ><span>${name} for every row</span
      ><input .value=${live(optionText(draft.analysis.options[option]))} @input=${set}
    /></label>`;
  });
}
