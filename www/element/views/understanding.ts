// What the reader made of a table: problems, open questions, guesses, and the means to overrule them.
import { html, nothing, type TemplateResult } from "lit";
import type { Preview } from "../../core/engine.ts";
import { count } from "../../core/numbers.ts";
import { showCell } from "./grid.ts";
import { optionText } from "./options.ts";
import { type Content, fold } from "./parts.ts";
import { picker, readingControls } from "./reading.ts";
import type { TableContext } from "./table-context.ts";

const MOST_PROBLEMS = 50;
const MOST_LISTED = 8;

type Choice = Preview["choices"][number];

export function understanding(context: TableContext): Content {
  const { view, draft, spec, preview } = context;
  const chooser = (choice: Choice): TemplateResult => picker(context, choice);
  const prominent = ({ option, chosen }: Choice): boolean =>
    chosen === null || option.endsWith(".sheet") || option in draft.analysis.options;
  const notes = [...preview.notes, ...leftOut(preview)];
  const others = (): Content => readingControls(context, prominent);
  return [
    problems(context),
    html`<div class="fields">${preview.choices.filter(prominent).map(chooser)}</div>`,
    answers(context),
    notes.length > 0
      ? html`<ul class="muted notes">
          ${notes.map((note) => html`<li>${note}</li>`)}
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

/** The settings that have no control in view, so that each answer can be seen and taken back. */
function answers({ draft, spec, preview }: TableContext): Content {
  const isHidden = (option: string): boolean =>
    option.startsWith(`${spec.name}.`) && !preview.choices.some((choice) => choice.option === option);
  const items = Object.entries(draft.analysis.options)
    .filter(([option]) => isHidden(option))
    .map(([option, value]) => {
      const text = `${option.slice(spec.name.length + 1)} = ${optionText(value)}`;
      const remove = (): void => draft.setOptions({ [option]: null });
      return html`<li>
        <code>${text}</code> <button class="link" aria-label="Take back ${text}" @click=${remove}>Take back</button>
      </li>`;
    });
  return items.length > 0
    ? html`<ul class="muted notes answers" aria-label="Your settings">
        ${items}
      </ul>`
    : nothing;
}

/** Every row and column that is not used, by the reason. */
function leftOut({ columns, left_out, notes }: Preview): string[] {
  const sentences = (items: [reason: string, name: string][], noun: string): string[] =>
    [...new Set(items.map(([reason]) => reason))].map((reason) => {
      const names = items.filter(([own]) => own === reason).map(([, name]) => name);
      const more = names.length > MOST_LISTED ? ` and ${count(names.length - MOST_LISTED)} more` : "";
      return `${noun}${names.length > 1 ? "s" : ""} ${names.slice(0, MOST_LISTED).join(", ")}${more}: ${reason}.`;
    });
  const unused = columns.flatMap(({ header, name, reason }, at): [string, string][] =>
    reason && !name && !notes.some((note) => note.includes(reason))
      ? [[`not used (${reason})`, header ? `“${header}”` : String(at + 1)]]
      : [],
  );
  const rows = left_out.map(({ row, reason }): [string, string] => [`left out as ${reason}`, String(row)]);
  return [...sentences(unused, "Column"), ...sentences(rows, "Row")];
}
