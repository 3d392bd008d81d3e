// Beside a question or a refusal: what the method needs, and which of the table's columns gives each.
import { html, nothing, type TemplateResult } from "lit";
import type { ColumnSpec } from "../../api/types.ts";
import { isAcross } from "../../core/settings.ts";
import type { Draft } from "../state/draft.ts";
import { type Column, columnsOf, MOST_OFFERED, naming, signsOf } from "./columns.ts";
import { formValues } from "./form.ts";
import { choiceList, type Choices, type Content, fold, ticks } from "./parts.ts";
import { readingControls } from "./reading.ts";
import type { TableContext } from "./table-context.ts";
import { tableContext } from "./table-input.ts";
import { humanised, valueOf, type View } from "./view.ts";

/** A method declares its main columns first, even where each of them is optional. */
const MAIN_COLUMNS = 3;
const FEW_OTHERS = 8;

/** One list for each of `tables`. A list that has been used stays, since one choice may not be the last. */
export function needsView(view: View, draft: Draft, tables: (string | null | undefined)[]): Content {
  if (view.session.setup.resultsOnly) return nothing;
  return draft.method.tables.map((spec) => {
    const [worked, setWorked] = view.state<unknown>(`needs ${spec.name}`, undefined);
    const [table, isAsked] = [draft.analysis.tables[spec.name], tables.includes(spec.name)];
    const context = (isAsked || worked === table) && !spec.raw && tableContext(view, draft, spec);
    if (!context || formValues(context) || columnsOf(context).every((one) => one.label.endsWith("()"))) return nothing;
    return html`<div class="needs" role="group" aria-label="What the method needs" @change=${() => setWorked(table)}>
      <div class="row spread">
        <h4>What the method needs${draft.method.tables.length > 1 ? html` from “${spec.title}”` : nothing}</h4>
        ${isAsked ? nothing : html`<button class="quiet" @click=${() => setWorked(undefined)}>Done</button>`}
      </div>
      ${lists(context)}
    </div>`;
  });
}

function lists(context: TableContext): Content {
  const { view, draft, spec } = context;
  const columns = columnsOf(context);
  const isMain = ({ name, required, kind }: ColumnSpec, at: number): boolean =>
    required ||
    (at < MAIN_COLUMNS && ["year", "date", "amount", "count"].includes(kind)) ||
    columns.some((column) => column.name === name);
  const fields = (needs: ColumnSpec[]): Content =>
    html`<div class="fields">${needs.map((one) => need(context, one))}</div>`;
  const rest = spec.columns.filter((one, at) => !isMain(one, at));
  const open = columns.filter(({ name, other }) => other || !name).slice(0, MOST_OFFERED);
  const title = `Each ${spec.others?.name.replaceAll("_", " ")}`;
  const others = (): Content =>
    ticks(
      title,
      open.map(({ at, label }) => [String(at), label]),
      open.flatMap(({ at, other }) => (other ? [String(at)] : [])),
      (_, value, isOn) => {
        const { at = 0, header = "" } = open.find(({ at }) => String(at) === value) ?? {};
        draft.setOptions(naming(spec.name, at, header, isOn ? header || `column ${at + 1}` : "ignore"));
      },
    );
  const isOpenEnded = spec.others && open.length > 0 && !isAcross(context.preview);
  const isShown = open.length <= FEW_OTHERS && (spec.columns.length < 6 || open.some(({ other }) => other));
  return [
    fields(spec.columns.filter(isMain)),
    isOpenEnded && isShown ? others() : nothing,
    rest.length > 0 || (isOpenEnded && !isShown)
      ? fold(view, `more needs ${spec.name}`, "Other columns that it can use", false, () => [
          fields(rest),
          isOpenEnded && !isShown ? others() : nothing,
        ])
      : nothing,
    fold(view, `needs reading ${spec.name}`, "Rows, units and missing values", false, () => readingControls(context)),
  ];
}

function need(context: TableContext, { name, required }: ColumnSpec): TemplateResult {
  const { view, draft, spec, preview } = context;
  const [columns, title, signs] = [columnsOf(context), humanised(name), signsOf(context, name)];
  const own = columns.find((column) => column.name === name);
  const parts = columns.filter((column) => signs.some((sign) => column.name === sign + name));
  const [isAdding, setAdding] = view.state(`adding to ${spec.name}.${name}`, false);
  // Values are a sign and a column's number. With no sign, it is the column itself.
  const menu = (label: string, blank: string, signs: string[], present?: Column): TemplateResult => {
    const offered = columns.filter(
      (one, at) => one === present || (at < MOST_OFFERED && one !== own && !parts.includes(one)),
    );
    const words: Record<string, string> = { "": "", "+": "plus ", "-": "minus " };
    const choices: Choices = signs.flatMap((sign) =>
      offered.map(({ at, label }) => [`${sign}${at + 1}`, words[sign] + label] as const),
    );
    const choose = (event: Event): void => {
      const [, sign = "", number] = /(\D?)(\d+)/.exec(valueOf(event)) ?? [];
      const chosen = columns.find(({ at }) => at + 1 === Number(number));
      setAdding(false);
      draft.setOptions({
        ...(present && naming(spec.name, present.at, present.header, "ignore")),
        ...(chosen && naming(spec.name, chosen.at, chosen.header, sign + name)),
        [`${spec.name}.value.${name}`]: null,
      });
    };
    return html`<select aria-label=${label} @change=${choose}>
      ${choiceList([["", blank], ...choices], present ? `${present.name?.replace(name, "")}${present.at + 1}` : "")}
    </select>`;
  };
  // The preview names no rows, and a column may also be made from the headers.
  const blank = isAcross(preview) ? "As the labels say" : required && !own ? "Choose a column…" : "None";
  return html`<div class="field">
    <span>${title}</span>
    ${menu(`Column for ${name}`, blank, [""], own)}
    ${parts.map((part) => menu(`Part of ${name}: ${part.header}`, "Remove", signs, part))}
    ${isAdding ? menu(`Column to add to ${name}`, "Choose a column…", signs) : nothing}
    ${
      own && signs.length > 0 && !isAdding
        ? html`<button class="link" aria-label="Add another column to ${name}" @click=${() => setAdding(true)}>
            Add another column
          </button>`
        : nothing
    }
  </div>`;
}
