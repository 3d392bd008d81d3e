// Entering counts in camp: the next date and hour are filled in, and the season's total follows.
import { html, nothing, type TemplateResult } from "lit";
import { live } from "lit/directives/live.js";
import type { TableSpec } from "../../api/types.ts";
import { core } from "../../core/engine.ts";
import { Grid } from "../../core/grid.ts";
import { type Change, type Entry, Log } from "../../core/log.ts";
import { asGrid, movedSettings } from "../../core/settings.ts";
import type { Draft } from "../state/draft.ts";
import { entriesView, told } from "./log-entries.ts";
import { type Content, fold, once } from "./parts.ts";
import { saveFile } from "./sharing.ts";
import type { TableContext } from "./table-context.ts";
import { humanised, valueOf, type View } from "./view.ts";

/** A second tap sooner than this is the same one, though a touch screen does not say so. */
const DOUBLE_TAP_MS = 600;
const NAMED = ["bank", "stream", "species", "shift"];

/** What a field must match, and how to say so. The core judges an hour, and "(?!)" matches nothing. */
function formOf(name: string, text = ""): (string | undefined)[] {
  if (name === "minutes") return ["60|[1-5]?\\d([.]\\d+)?", "From 0 to 60"];
  return name === "hour" ? [core().hour(text) === undefined ? "(?!)" : undefined, "As 13, 13:00 or 1300"] : [];
}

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

/** With `isKept`, the table is the user's own, and is not replaced without their word. */
export function startLog(view: View, draft: Draft, spec: TableSpec, isKept: boolean): Content {
  const { session } = view;
  const [chosen, choose] = view.state<TableSpec["logs"][number] | undefined>(`new log ${spec.name}`, undefined);
  const isBeside = isKept && session.setup.hasDoor && !session.chain;
  const start = async (columns: string[]): Promise<void> => {
    // The example's options and a former table's settings have no bearing on a new log.
    const { method, tables, options } = draft.example ? { ...draft.analysis, tables: {}, options: {} } : draft.analysis;
    const kept = Object.entries(options).filter(([name]) => !name.startsWith(`${spec.name}.`));
    const table = new Grid([columns.join("\t")]).toTable();
    const log = { method, tables: { ...tables, [spec.name]: table }, options: Object.fromEntries(kept) };
    choose(undefined);
    view.state(`mode ${spec.name}`, "")[1]("Log");
    view.state(`entry ${spec.name}`, {})[1]({});
    view.state(`corrected ${spec.name}`, undefined)[1](undefined);
    view.state(`fold logs ${spec.name}`, false)[1](false);
    // The other tables and figures were the old log's, and stay with it.
    if (isBeside)
      await session.open({ method, tables: { [spec.name]: table }, options: {} }, "", `Log begun ${today()}`);
    else draft.replace(log, "starting a log");
  };
  const fate = isBeside
    ? "stays in your recent work, on the start page"
    : "is replaced, and goes under Earlier versions";
  const buttons = (): Content =>
    chosen && isKept
      ? html`<p class="banner warning" role="alert">
          <span>Start an empty log of ${chosen.title.toLowerCase()}? The table that you have now ${fate}.</span>
          <button @click=${() => choose(undefined)}>Keep this one</button>
          <button @click=${once(() => session.attempt(() => start(chosen.columns)))}>Start the new log</button>
        </p>`
      : html`<div class="row">
          ${spec.logs.map((kind) => html`<button @click=${() => (isKept ? choose(kind) : start(kind.columns))}>${kind.title}</button>`)}
        </div>`;
  const title = isKept ? "Start a new log" : "Start a log in camp";
  return spec.logs.length > 0 ? fold(view, `logs ${spec.name}`, title, false, buttons) : nothing;
}

/** On a phone, what the page says of saving is a long way above. */
function unsaved(view: View): Content {
  const { autosave } = view.session;
  const why = {
    failed: "The browser's storage is not taking entries. The page keeps trying, so leave it open.",
    conflict: "Another tab has other entries. Choose between them at the top of the page.",
    idle: "",
    saving: "",
    saved: "",
  }[autosave?.state ?? "idle"];
  const said = autosave ? why : "This page keeps nothing once it is closed.";
  return html`<div class="log-unsaved" role="status">
    ${
      said
        ? html`<p class="banner error">
            <span><strong>Not saved.</strong> ${said}</span>
            <button type="button" @click=${() => saveFile(view)}>Save to a file</button>
          </p>`
        : html`<span class="muted">${autosave?.state === "saving" ? "Saving the entry…" : nothing}</span>`
    }
  </div>`;
}

export function logView({ view, draft, spec, preview, grid }: TableContext, log: Log): TemplateResult {
  // Typing fixes every field, so that another tab's entry cannot move the hour under a count.
  const [typed, setTyped] = view.state<Entry>(`entry ${spec.name}`, {});
  const [corrected, setCorrected] = view.state<Entry | undefined>(`corrected ${spec.name}`, undefined);
  const [isDoubted, setDoubted] = view.state(`bank ${spec.name}`, false);
  const offered = log.next(today(), new Date().getHours());
  const entry: Entry = { ...offered, [log.count]: "", ...typed };
  const others = log.find(entry).filter(({ row }) => !corrected || row !== log.rowOf(corrected));
  const [fish = "", earlier] = [entry[log.count], others.map(({ entry }) => entry)];
  const [added, setAdded] = view.state<string[]>(`unsaved ${spec.name}`, []);
  const state = view.session.autosave?.state;
  if (state === "saved") added.length = 0;
  const isUnsaved = (one: Entry): boolean => state !== "saving" && added.includes(told(log, one));
  const id = (name: string): string => `log-${spec.name}-${name}`;
  const countBox = (): HTMLInputElement | null => view.host.renderRoot.querySelector(`#${id(log.count)}`);
  const change = ({ grid: changed, moved }: Change): void =>
    draft.editTable(spec.name, changed.toTable(), undefined, {
      ...movedSettings(draft.analysis, spec.name, grid.height, moved, (column) => column),
      ...asGrid(draft.analysis, spec.name, preview),
    });
  const begin = (one?: Entry): void => {
    setTyped(one ?? {});
    setCorrected(one);
    setDoubted(false);
    // A phone keeps its number pad open only if the focus moves during the tap.
    countBox()?.focus();
  };
  const add = (count: string, bank?: string): void => {
    const made = { ...entry, [log.count]: count, ...(bank && { bank }) };
    if (!bank && log.banksFor(entry.bank).length > 0) {
      setTyped(made);
      return setDoubted(true);
    }
    change(log.with(made, corrected));
    setAdded([...added, told(log, made)]);
    begin();
  };
  const remove = (one: Entry): void => {
    change(log.without(one));
    view.session.say(`Deleted ${told(log, one)}.`, () => draft.undo());
  };
  const type = (name: string, text: string): void => {
    const next = { ...entry, [name]: text };
    const isMoved = name === "stream" && !corrected;
    setTyped(isMoved ? { ...next, date: log.dateFor(next, offered.date ?? "", today()) } : next);
  };
  const submitted = (event: Event): void => {
    event.preventDefault();
    if (fish === "") countBox()?.focus();
    else add(fish);
  };
  const [lastMissed, setLastMissed] = view.state(`missed ${spec.name}`, -Infinity);
  const missed = ({ timeStamp }: Event): void => {
    if (timeStamp - lastMissed < DOUBLE_TAP_MS || !countBox()?.form?.reportValidity()) return;
    setLastMissed(timeStamp);
    add("");
  };
  const banks = isDoubted ? log.banksFor(entry.bank) : [];
  const bankButton = (bank = "", label = bank): TemplateResult =>
    html`<button type="button" @click=${() => add(fish, bank)}>${label}</button>`;
  const whichBank = html`<p class="banner warning" role="alert">
    <span>Not added yet: this log has no bank “${entry.bank}”. Which is it?</span>
    ${banks.map((bank) => bankButton(bank))}${bankButton(entry.bank, "It is another bank")}
  </p>`;
  const isNet = spec.logs.some(({ daily }) => daily);
  const field = (name: string): TemplateResult => {
    const [isCount, isNamed] = [name === log.count, NAMED.includes(name)];
    const [pattern, title] = isCount ? [`${isNet ? "-?" : ""}\\d+`, "A whole number"] : formOf(name, entry[name]);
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
        @input=${(event: Event) => type(name, valueOf(event))}
      />
      ${isNamed ? html`<datalist id="${id(name)}-known">${log.known(name).map((value) => html`<option value=${value}></option>`)}</datalist>` : nothing}
    </div>`;
  };
  // Number pads have no minus key.
  const turn = (): void => {
    setTyped({ ...entry, [log.count]: fish.startsWith("-") ? fish.slice(1) : `-${fish}` });
    countBox()?.focus();
  };
  return html`<form class="log" aria-label="Add to ${spec.title}" @submit=${submitted}>
    <div class="fields">${[...log.fields, log.count].map(field)}</div>
    ${earlier.length > 0 ? html`<p class="banner warning">This is already in the log. ${earlier.map((one) => told(log, one)).join("; ")}.</p>` : nothing}
    ${banks.length > 0 ? whichBank : nothing}
    <div class="row">
      <button class="primary">${earlier.length > 0 ? "Replace" : corrected ? "Save" : "Add"}</button>
      ${isNet ? html`<button type="button" aria-pressed=${fish.startsWith("-")} @click=${turn}>Downstream</button>` : nothing}
      <button type="button" @click=${missed}>Missed</button>
      ${corrected ? html`<button type="button" @click=${() => begin()}>Cancel</button>` : nothing}
      ${draft.undoLabel === "editing the table" ? html`<button type="button" @click=${() => draft.undo()}>Take back</button>` : nothing}
    </div>
    ${unsaved(view)}${log.entries.length > 0 ? total(view) : nothing}
    ${entriesView(view, log, { day: entry.date, isUnsaved, edit: begin, remove })}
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
