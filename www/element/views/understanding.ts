// What the reader made of a table: problems, open questions, guesses, and the means to overrule them.
import { html, nothing, type TemplateResult } from "lit";
import { live } from "lit/directives/live.js";
import type { Preview } from "../../core/engine.ts";
import type { Draft } from "../state/draft.ts";
import { showCell } from "./grid.ts";
import { optionText } from "./options.ts";
import { type Content, fold, select } from "./parts.ts";
import type { TableContext } from "./table-context.ts";
import { count, valueOf } from "./view.ts";

const MOST_PROBLEMS = 50;
const MOST_LISTED = 8;

type Choice = Preview["choices"][number];

export function understanding(context: TableContext): Content {
  const { view, draft, spec, preview } = context;
  const chooser = ({ option, title, choices, chosen }: Choice): TemplateResult =>
    select(
      title,
      chosen === null ? [["", "Choose…"], ...choices.filter(([value]) => value)] : choices,
      chosen ?? "",
      (value) => draft.setOptions({ [option]: value || null }),
    );
  const prominent = ({ option, chosen }: Choice): boolean =>
    chosen === null || option.endsWith(".sheet") || option in draft.analysis.options;
  const notes = [...preview.notes, ...leftOut(preview)];
  const others = (): Content =>
    html`<div class="fields">
      ${preview.choices.filter((choice) => !prominent(choice)).map(chooser)}${constants(context)}${typedSettings(context)}
    </div>`;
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

/** A report's table often has its year or fishery only in the title. */
function constants({ draft, spec, preview }: TableContext): Content {
  const absent = spec.columns.filter(({ name }) => !preview.columns.some((column) => column.name === name));
  return absent.flatMap(({ name, kind, required }) => {
    const option = `${spec.name}.value.${name}`;
    if (!required && kind !== "year" && !(option in draft.analysis.options)) return [];
    return [textSetting(draft, option, `${name} for every row`)];
  });
}

function textSetting(draft: Draft, option: string, title: string, placeholder = ""): TemplateResult {
  const set = (event: Event): void => draft.setOptions({ [option]: valueOf(event) || null });
  return html`<label class="field"
    ><span>${title}</span
    ><input
      placeholder=${placeholder || nothing}
      .value=${live(optionText(draft.analysis.options[option]))}
      @input=${set}
  /></label>`;
}

function typedSettings({ draft, spec }: TableContext): Content {
  const ofKind = (wanted: string): string | undefined => spec.columns.find(({ kind }) => kind === wanted)?.name;
  const [year, repeats] = [ofKind("year") ?? (ofKind("date") && "year"), `${spec.name}.repeats`];
  return [
    year && textSetting(draft, `${spec.name}.where.${year}`, "Only the years", "1980-2010"),
    textSetting(draft, `${spec.name}.missing`, "Marks for a missing value", "-999"),
    ofKind("date") && textSetting(draft, `${spec.name}.day_one`, "Numbered days start on", "24 June"),
    select(
      "Rows that repeat",
      [
        ["", "Are asked about"],
        ["sum", "Are added up"],
      ],
      optionText(draft.analysis.options[repeats]),
      (value) => draft.setOptions({ [repeats]: value || null }),
    ),
  ];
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
