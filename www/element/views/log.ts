// Entering counts in camp: the next date and hour are filled in, and the season's total follows.
import { html, nothing, type TemplateResult } from "lit";
import { live } from "lit/directives/live.js";
import type { TableSpec } from "../../api/types.ts";
import { Grid } from "../../core/grid.ts";
import { type Entry, Log } from "../../core/log.ts";
import { asGrid } from "../../core/settings.ts";
import type { Draft } from "../state/draft.ts";
import { type Content, fold } from "./parts.ts";
import type { TableContext } from "./table-input.ts";
import { humanised, valueOf, type View } from "./view.ts";

const LATEST_SHOWN = 3;
const NAMED = ["bank", "stream", "species", "shift"];

/** What a field must match, and how to say so. */
const FORMS: Record<string, [string, string]> = {
  minutes: ["60|[1-5]?\\d([.]\\d+)?", "From 0 to 60"],
  hour: ["([01]?\\d|2[0-4])(:?[0-5]\\d)?( ?[apAP][mM])?", "As 13, 13:00 or 1300"],
};

const logs = new WeakMap<Grid, { preview: unknown; log: Log | undefined }>();

/** By the device's own clock. */
function today(): string {
  const now = new Date();
  return new Date(now.getTime() - now.getTimezoneOffset() * 60_000).toISOString().slice(0, 10);
}

export function logOf({ spec, preview, grid }: TableContext): Log | undefined {
  if (logs.get(grid)?.preview !== preview)
    logs.set(grid, { preview, log: preview.editable ? Log.of(spec, preview, grid, today()) : undefined });
  return logs.get(grid)?.log;
}

export function startLog(view: View, draft: Draft, spec: TableSpec): Content {
  const start = (columns: string[]): void => {
    // The example's options and a former table's settings have no bearing on a new log.
    const { method, tables, options } = draft.example ? { ...draft.analysis, tables: {}, options: {} } : draft.analysis;
    const kept = Object.entries(options).filter(([name]) => !name.startsWith(`${spec.name}.`));
    const table = new Grid([columns.join("\t")]).toTable();
    draft.replace(
      { method, tables: { ...tables, [spec.name]: table }, options: Object.fromEntries(kept) },
      "starting a log",
    );
    view.state(`mode ${spec.name}`, "")[1]("Log");
    view.state(`entry ${spec.name}`, {})[1]({});
    view.state(`fold logs ${spec.name}`, false)[1](false);
  };
  const buttons = (): Content =>
    html`<div class="row">
      ${spec.logs.map(({ title, columns }) => html`<button @click=${() => start(columns)}>${title}</button>`)}
    </div>`;
  return spec.logs.length > 0 ? fold(view, `logs ${spec.name}`, "Start a log in camp", false, buttons) : nothing;
}

export function logView({ view, draft, spec, preview }: TableContext, log: Log): TemplateResult {
  const [typed, setTyped] = view.state<Entry>(`entry ${spec.name}`, {});
  const entry: Entry = { ...log.next(today(), new Date().getHours()), [log.count]: "", ...typed };
  const [fish = "", earlier] = [entry[log.count], log.find(entry)?.entry];
  const id = (name: string): string => `log-${spec.name}-${name}`;
  const countBox = (): HTMLInputElement | null => view.host.renderRoot.querySelector(`#${id(log.count)}`);
  const add = (count: string): void => {
    draft.editTable(
      spec.name,
      log.with({ ...entry, [log.count]: count }).toTable(),
      undefined,
      asGrid(draft.analysis, spec.name, preview),
    );
    setTyped({});
    // A phone keeps its number pad open only if the focus moves during the tap.
    countBox()?.focus();
  };
  const submitted = (event: Event): void => {
    event.preventDefault();
    if (fish === "") countBox()?.focus();
    else add(fish);
  };
  const missed = (): void => void (countBox()?.form?.reportValidity() && add(""));
  const isNet = spec.logs.some(({ daily }) => daily);
  const field = (name: string): TemplateResult => {
    const [isCount, isNamed] = [name === log.count, NAMED.includes(name)];
    const [pattern, title] = isCount ? [`${isNet ? "-?" : ""}\\d+`, "A whole number"] : (FORMS[name] ?? []);
    return html`<div class="field">
      <label for=${id(name)}>${name === "minutes" ? "Minutes counted" : humanised(name)}</label>
      <input
        id=${id(name)}
        type=${name === "date" ? "date" : "text"}
        inputmode=${isNamed || name === "date" ? nothing : isCount || name === "hour" ? "numeric" : "decimal"}
        enterkeyhint=${isCount ? "done" : "next"}
        autocomplete="off"
        pattern=${pattern ?? nothing}
        title=${title ?? nothing}
        list=${isNamed ? `${id(name)}-known` : nothing}
        ?required=${!isCount && (isNamed || ["date", "hour", "minutes"].includes(name))}
        .value=${live(entry[name] ?? "")}
        @input=${(event: Event) => setTyped({ ...typed, [name]: valueOf(event) })}
      />
      ${isNamed ? html`<datalist id="${id(name)}-known">${log.known(name).map((value) => html`<option value=${value}></option>`)}</datalist>` : nothing}
    </div>`;
  };
  // Number pads have no minus key.
  const turn = (): void => {
    setTyped({ ...typed, [log.count]: fish.startsWith("-") ? fish.slice(1) : `-${fish}` });
    countBox()?.focus();
  };
  const told = (one: Entry): string =>
    `${log.fields
      .filter((name) => ["date", "hour", ...NAMED].includes(name))
      .map((name) => one[name])
      .join(", ")}: ${one[log.count] || "missed"}`;
  return html`<form class="log" aria-label="Add to ${spec.title}" @submit=${submitted}>
    <div class="fields">${[...log.fields, log.count].map(field)}</div>
    ${earlier ? html`<p class="banner warning">This is already in the log. ${told(earlier)}.</p>` : nothing}
    <div class="row">
      <button class="primary">${earlier ? "Replace" : "Add"}</button>
      ${isNet ? html`<button type="button" aria-pressed=${fish.startsWith("-")} @click=${turn}>Downstream</button>` : nothing}
      <button type="button" @click=${missed}>Missed</button>
      ${draft.undoLabel === "editing the table" ? html`<button type="button" @click=${() => draft.undo()}>Take back</button>` : nothing}
    </div>
    ${log.entries.length > 0 ? total(view) : nothing}
    <ul class="muted" aria-label="The latest entries">
      ${log.entries
        .slice(-LATEST_SHOWN)
        .reverse()
        .map((one) => html`<li>${told(one)}</li>`)}
    </ul>
  </form>`;
}

/** On a phone the results are a long way below. */
function total(view: View): Content {
  const {
    computation: { outcome },
    isCurrent,
  } = view.session;
  if (!outcome) return nothing;
  const warnings =
    "report" in outcome ? outcome.report.notices.filter(({ severity }) => severity === "warning").length : 0;
  const label = warnings > 0 ? `See ${warnings === 1 ? "the warning" : `${warnings} warnings`}` : "See the results";
  return html`<p class="log-total ${isCurrent ? "" : "stale"}">
    ${"report" in outcome ? outcome.report.summary : `No total yet. ${outcome.failure.message}`}
    <button type="button" class="link" @click=${() => view.focus("#results")}>${label}</button>
  </p>`;
}
