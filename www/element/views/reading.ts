// The controls for a table's settings (docs/settings.md). What they offer comes from the table's own cells.
import { html, nothing, type TemplateResult } from "lit";
import { live } from "lit/directives/live.js";
import { core, type Preview } from "../../core/engine.ts";
import { numberText } from "../../core/numbers.ts";
import { listItems } from "../../core/settings.ts";
import { type Column, columnsOf, MOST_OFFERED } from "./columns.ts";
import { optionText } from "./options.ts";
import { type Choices, type Content, select, ticks } from "./parts.ts";
import type { TableContext } from "./table-context.ts";
import { humanised, valueOf } from "./view.ts";

/** Past so many values, rows are chosen by a range or from a menu. */
const MOST_TICKS = 16;
const MOST_VALUES = 400;
/** So many of a column's different values are searched for marks. */
const MOST_SEARCHED = 2000;

type Picker = Preview["choices"][number];

const plain = (values: string[]): Choices => values.map((value) => [value, value]);

export function picker({ draft }: TableContext, { option, title, choices, chosen }: Picker): TemplateResult {
  return select(
    title,
    chosen === null ? [["", "Choose…"], ...choices.filter(([value]) => value)] : choices,
    chosen ?? "",
    (value) => draft.setOptions({ [option]: value || null }),
  );
}

/** One of the table's settings as text, and a way to change it. */
function setting({ draft, spec }: TableContext, name: string): [string, (value: string) => void] {
  const option = `${spec.name}.${name}`;
  return [optionText(draft.analysis.options[option]), (value) => draft.setOptions({ [option]: value || null })];
}

/** A value that was given some other way is among the choices too. */
function menu(title: string, blank: string, choices: Choices, [now, set]: ReturnType<typeof setting>): Content {
  const own = now && !choices.some(([value]) => value === now) ? plain([now]) : [];
  return select(title, [["", blank], ...own, ...choices], now, set);
}

/** A closing semicolon keeps a comma inside its item. */
function listText(items: string[]): string {
  return items.join("; ") + (items.length === 1 && items[0]?.includes(",") ? ";" : "");
}

function list(title: string, values: string[], [now, set]: ReturnType<typeof setting>): Content {
  const chosen = values.includes(now) ? [now] : listItems(now).filter((item) => item !== "none");
  return ticks(title, plain([...new Set([...values, ...chosen])]), chosen, (all) => set(listText(all)));
}

/** `values` are in order. */
function range(noun: string, values: string[], [now, set]: ReturnType<typeof setting>): Content {
  const [from = "", to = from] = now
    .replace(/;$/, "")
    .split(now.includes(" to ") ? " to " : /(?<=^\d{4})[-–](?=\d{4}$)/);
  const between = (ends: string[]): void => {
    const [first, last] = [ends[0] || values[0], ends[1] || values.at(-1)];
    const isBackwards = values.indexOf(first ?? "") > values.indexOf(last ?? "");
    set(
      first === values[0] && last === values.at(-1)
        ? ""
        : listText([isBackwards ? `${last} to ${first}` : `${first} to ${last}`]),
    );
  };
  return [
    menu(`From ${noun}`, "The first", plain(values), [from, (value) => between([value, to])]),
    menu(`To ${noun}`, "The last", plain(values), [to, (value) => between([from, value])]),
  ];
}

/** `isShown` tells the pickers that are in view already. */
export function readingControls(context: TableContext, isShown?: (picker: Picker) => boolean): Content {
  const { view, spec, preview } = context;
  const columns = columnsOf(context).slice(0, MOST_OFFERED);
  const [opened, open] = view.state(`column of ${spec.name}`, "");
  const column = columns.find(({ at }) => String(at) === opened);
  const days = (): Choices => plain(Array.from({ length: 365 }, (_, day) => numberText(day + 1, "day")));
  const named: Choices = [["", "Choose a column…"], ...columns.map(({ at, label }) => [String(at), label] as const)];
  const isDaily = spec.columns.some(({ kind }) => kind === "date");
  return [
    [years(context, columns), marks(context, columns)],
    [select("Units, filters and blanks of one column", named, opened, open), column && ofColumn(context, column)],
    [
      menu("Rows that repeat", "Are asked about", [["sum", "Are added up"]], setting(context, "repeats")),
      isDaily ? menu("Numbered days start on", "Not given", days(), setting(context, "day_one")) : nothing,
      preview.choices.filter((one) => !isShown?.(one)).map((one) => picker(context, one)),
      constants(context),
    ],
  ].map((group) => html`<div class="fields">${group}</div>`);
}

function years(context: TableContext, columns: Column[]): Content {
  const named = (kind: string): Column | undefined =>
    columns.find(({ name }) => context.spec.columns.some((one) => one.kind === kind && one.name === name));
  const [year, date] = [named("year"), named("date")];
  const cells = (year ?? date)?.values() ?? [];
  const all = [...new Set(cells.flatMap((cell) => core().year(cell) ?? []))].sort().map(String);
  return all.length > 1 ? range("year", all, setting(context, `where.${year?.name ?? "year"}`)) : nothing;
}

const oddCells = new WeakMap<Column, string[]>();

function marks(context: TableContext, columns: Column[]): Content {
  const odd = (column: Column): string[] => {
    const cells = column.values().slice(0, MOST_SEARCHED);
    const found = oddCells.get(column) ?? cells.filter((cell) => core().is_odd(cell));
    oddCells.set(column, found);
    // In a column of names or dates, every cell is odd.
    return 2 * found.length <= cells.length ? found : [];
  };
  const found = [...new Set(columns.flatMap(odd))].slice(0, MOST_TICKS);
  const missing = setting(context, "missing");
  return found.length > 0 || missing[0] ? list("Marks for a missing value", found, missing) : nothing;
}

/** A report's table often has its year or fishery only in the title. */
function constants(context: TableContext): Content {
  const { spec, preview } = context;
  const absent = spec.columns.filter(({ name }) => !preview.columns.some((column) => column.name === name));
  return absent.map(({ name, kind, required }) => {
    const [title, [now, set]] = [`${humanised(name)} for every row`, setting(context, `value.${name}`)];
    const recent = (): string[] => Array.from({ length: 100 }, (_, ago) => String(new Date().getFullYear() - ago));
    if (kind === "year") return menu(title, "None", plain(recent()), [now, set]);
    if (!required && !now) return nothing;
    return html`<label class="field"
      ><span>${title}</span><input .value=${live(now)} @input=${(event: Event) => set(valueOf(event))}
    /></label>`;
  });
}

function ofColumn(context: TableContext, column: Column): Content {
  const { draft, spec } = context;
  const { at, header, name } = column;
  const isOwn =
    /^[^=[,;]*\p{L}[^=[,;]*$/u.test(header) && columnsOf(context).filter((one) => one.header === header).length === 1;
  const [number, key] = [String(at + 1), isOwn ? header : String(at + 1)];
  // A setting that is there keeps the name that it has for the column.
  const own = (kind: string): ReturnType<typeof setting> => {
    const given = [header, number, name].find((one) => `${spec.name}.${kind}.${one}` in draft.analysis.options);
    return setting(context, `${kind}.${given ?? key}`);
  };
  const values = column.values();
  const numbers = values.slice(0, MOST_VALUES).filter((value) => core().number(value) !== undefined);
  numbers.sort((one, other) => (core().number(one) ?? 0) - (core().number(other) ?? 0));
  const isNumeric = 2 * numbers.length > Math.min(values.length, MOST_VALUES);
  const rows = (): Content => {
    if (values.length <= MOST_TICKS) return list("Keep only the rows with", values, own("where"));
    if (values.length > MOST_VALUES) return nothing;
    if (isNumeric) return range("value", numbers, own("where"));
    const isDated = spec.columns.some((one) => one.name === name && one.kind === "date");
    return isDated
      ? range("date", values, own("where"))
      : menu("Keep only the rows with", "Any value", plain(values), own("where"));
  };
  const powers = [1e6, 1e3, 100, 10, 1, 0.1, 0.01, 0.001].map(
    (by) => [`${by}`, `× ${numberText(by, "exact")}`] as const,
  );
  const listing = (kind: string): string[] => listItems(setting(context, kind)[0]).filter((item) => item !== "none");
  const isThis = (item: string): boolean => item === header || item === number;
  const switches = [
    ["fill_down", "A blank repeats the cell above"],
    ["once", "Take it once when rows are added up"],
  ] as const;
  return [
    rows(),
    isNumeric ? menu("Units", "As the header says", powers, own("scale")) : nothing,
    values.length <= MOST_TICKS && !isNumeric
      ? menu("Subtract the rows with", "None", plain(values), own("subtract"))
      : nothing,
    ticks(
      "In this column",
      switches,
      switches.flatMap(([kind]) => (listing(kind).some(isThis) ? [kind] : [])),
      (_, kind, isOn) =>
        setting(context, kind)[1](listText([...listing(kind).filter((item) => !isThis(item)), ...(isOn ? [key] : [])])),
    ),
  ];
}
