// One input table: how it gets in, and how it was understood.
import { html, nothing, type TemplateResult } from "lit";
import { live } from "lit/directives/live.js";
import { repeat } from "lit/directives/repeat.js";
import type { TableSpec } from "../../api/types.ts";
import { refuseIfLarge, type TableInput } from "../../core/analysis.ts";
import type { Preview } from "../../core/engine.ts";
import { exampleTables } from "../../core/example.ts";
import { gridTable } from "../../core/export.ts";
import { count } from "../../core/numbers.ts";
import type { Draft } from "../state/draft.ts";
import { Grid } from "../../core/grid.ts";
import { asGrid, namesPlaces } from "../../core/settings.ts";
import { afterTextEdit } from "../../core/text-edits.ts";
import { adding, addingView, addTable } from "./adding.ts";
import { formValues, formView, writeForm } from "./form.ts";
import { gridView } from "./grid.ts";
import { linkMark } from "./links.ts";
import { logOf, logView, startLog } from "./log.ts";
import { type Content, fileButton, fold } from "./parts.ts";
import { clipboardTable, replaceWithPaste } from "./paste.ts";
import type { TableContext } from "./table-context.ts";
import { understanding } from "./understanding.ts";
import { valueOf, type View } from "./view.ts";
import { explained } from "./words.ts";

/** A textarea holding more than this makes typing lag. */
const LONGEST_TEXT = 500_000;

const grids = new WeakMap<Preview, Grid>();

/** The table that a paste or a file is to be added to, if the user has asked for that. */
function addedTo(view: View, draft: Draft, spec: TableSpec): TableContext | undefined {
  const context = tableContext(view, draft, spec);
  return context && adding(context)[0] && context;
}

export function loadTable(view: View, draft: Draft, spec: TableSpec, file: File): Promise<void> {
  return view.session.attempt(async () => {
    refuseIfLarge(file.size);
    const table = { data: new Uint8Array(await file.arrayBuffer()), file: file.name };
    const context = addedTo(view, draft, spec);
    if (context) await addTable(context, table);
    else draft.replaceTable(spec.name, table, `loading ${file.name}`);
  });
}

export function tableContext(view: View, draft: Draft, spec: TableSpec): TableContext | undefined {
  const table = draft.analysis.tables[spec.name];
  const reading = view.session.previews.of(draft.method.name, spec.name);
  if (!table || !reading) return undefined;
  const { preview } = reading;
  if (!grids.has(preview)) grids.set(preview, new Grid(preview.grid.split("\n")));
  // An older table's cells must not be offered for editing in place of this one's.
  const grid = Grid.of(table) ?? (reading.table === table ? grids.get(preview) : undefined);
  return grid && { view, draft, spec, preview, grid };
}

export function tableInput(view: View, draft: Draft, spec: TableSpec): TemplateResult {
  const table = draft.analysis.tables[spec.name];
  const [dragging, setDragging] = view.state(`dragging ${spec.name}`, false);
  const dropped = (event: DragEvent): void => {
    setDragging(false);
    const file = event.dataTransfer?.files[0];
    if (!file || /\.json$/i.test(file.name)) return;
    event.preventDefault();
    event.stopPropagation();
    void loadTable(view, draft, spec, file);
  };
  const title = html`<h4>
    ${spec.title}${spec.required ? nothing : html` <span class="muted">optional</span>`}${linkMark(view, draft, spec.name)}
  </h4>`;
  const isKept = table !== undefined && !exampleTables(draft.analysis, draft.method).includes(spec);
  const body = (): TemplateResult =>
    html`<p class="muted">${explained(spec.help)}</p>
      ${intake(view, draft, spec)}${isKept ? nothing : startLog(view, draft, spec, false)}${table ? contents(view, draft, spec, table) : nothing}
      ${isKept ? startLog(view, draft, spec, true) : nothing}${columnGuide(view, spec)}`;
  return html`<div
    class="card table-input ${dragging ? "dragging" : ""}"
    role="group"
    aria-label=${spec.title}
    data-table=${spec.name}
    @dragover=${() => dragging || setDragging(true)}
    @dragleave=${() => setDragging(false)}
    @drop=${dropped}
  >
    ${spec.required ? [title, body()] : fold(view, `table ${spec.name} ${table !== undefined}`, title, table !== undefined, body)}
  </div>`;
}

function intake(view: View, draft: Draft, spec: TableSpec): TemplateResult {
  const [context, target] = [tableContext(view, draft, spec), addedTo(view, draft, spec)];
  const take = (data: string): void =>
    target ? void addTable(target, { data }) : replaceWithPaste(view, draft, spec, data);
  const pasted = (event: ClipboardEvent): void => {
    event.preventDefault();
    const [text, file] = [clipboardTable(event), event.clipboardData?.files[0]];
    if (text.trim()) take(text);
    else if (file) void loadTable(view, draft, spec, file);
  };
  // Phone keyboards and dragged text insert a table without a paste event.
  const inserted = (event: Event): void => {
    const box = event.target as HTMLTextAreaElement;
    if (!/\S\s*\n\s*\S/.test(box.value)) return;
    take(box.value);
    if (
      /^insert(Text|LineBreak|CompositionText)$/.test((event as InputEvent).inputType) &&
      (event as InputEvent).data?.length === 1
    ) {
      view.state(`mode ${spec.name}`, "")[1]("Text");
      void view.focus(`[data-table="${spec.name}"] .as-text`);
    }
    box.value = "";
  };
  const typeIn = (): void => {
    const headers = spec.columns
      .filter(({ name, required }) => required || spec.form.includes(name))
      .map(({ name }) => name);
    const row = headers.length > 0 ? headers : spec.columns.map(({ name }) => name);
    draft.editTable(spec.name, new Grid([row.join("\t")]).insertRow(1, row.length).toTable());
  };
  const filled = spec.name in draft.analysis.tables;
  return html`<div class="intake">
      <textarea
        class="paste"
        rows="1"
        aria-label="Paste a table: ${spec.title}"
        placeholder=${target ? "Paste or drop the table to add" : filled ? "Paste or drop a new table" : "Paste or drop a table"}
        @paste=${pasted}
        @input=${inserted}
      ></textarea>
      ${fileButton("File", spec.title, ([file]) => void loadTable(view, draft, spec, file))}
      ${filled || spec.raw ? nothing : html`<button @click=${typeIn}>Type in</button>`}
    </div>
    ${context?.preview.editable ? addingView(context) : nothing}`;
}

function contents(view: View, draft: Draft, spec: TableSpec, table: TableInput): Content {
  const context = tableContext(view, draft, spec);
  const log = context && logOf(context);
  // A log that was begun here opens as one again.
  const typed = typeof table.data === "string" && !table.data.trimStart().startsWith("<") ? table.data : undefined;
  const header = (context?.grid ?? new Grid(typed?.split("\n", 1) ?? [])).cells(0).join();
  const isBegunHere = spec.logs.some(({ columns }) => columns.join() === header);
  const [wanted, setMode] = view.state(`mode ${spec.name}`, isBegunHere && !draft.example ? "Log" : "Form");
  const form = context && formValues(context);
  const text = typed ?? (context?.preview.editable ? context.preview.grid : undefined);
  const modes = spec.raw
    ? []
    : [
        ...(spec.form.length > 0 ? ["Form"] : []),
        // Offered before the table is read, so that no button moves from under a finger.
        ...(log || (isBegunHere && !context) ? ["Log"] : []),
        "Grid",
        ...(text !== undefined && text.length <= LONGEST_TEXT ? ["Text"] : []),
      ];
  const mode = modes.includes(wanted) && (wanted !== "Form" || form) ? wanted : "Grid";
  const choose = (next: string): void => {
    if (next === "Form" && !form) {
      draft.replaceTable(spec.name, writeForm(spec, {}), "starting the form");
      view.session.say("The form holds one row, so it starts empty. Undo brings the table back.");
    }
    setMode(next);
  };
  const [isWide, setWide] = view.state("full width", false);
  const widen = async ({ target }: Event): Promise<void> => {
    setWide(!isWide);
    await view.host.updateComplete;
    (target as Element).closest(".card")?.scrollIntoView({ block: "nearest" });
  };
  const copy = (): Promise<void> => {
    const table = gridTable(spec.name, spec.title, context?.grid.allCells() ?? []);
    return view.copyTable(table, { ...table, rows: table.display });
  };

  let editor: Content = html`<p class="muted reading">Reading…</p>`;
  if (mode === "Text") {
    const edit = (event: Event): void => {
      const edited = { data: valueOf(event) };
      const ofFile = typed === undefined && context ? asGrid(draft.analysis, spec.name, context.preview) : {};
      draft.editTable(spec.name, edited, "text", { ...afterTextEdit(draft.analysis, spec.name, edited), ...ofFile });
    };
    // The core finds where each row has gone, and has arrived once it has read the table.
    const isEarly = namesPlaces(draft.analysis, spec.name) && !view.session.previews.of(draft.method.name, spec.name);
    editor = html`<textarea
      class="as-text"
      rows="10"
      wrap="off"
      spellcheck="false"
      aria-label="${spec.title} as text"
      ?readonly=${isEarly}
      .value=${live(text ?? "")}
      @input=${edit}
    ></textarea>`;
  } else if (context && spec.raw) {
    editor = html`<pre class="scroll" tabindex="0" role="group" aria-label="The first lines of ${spec.title}">
${context.preview.grid
        .split("\n", 6)
        .map((line) => line.slice(0, 200))
        .join("\n")}</pre>`;
  } else if (context && log && mode === "Log") {
    editor = logView(context, log);
  } else if (context?.preview.editable) {
    editor = mode === "Form" && form ? formView(context, form) : gridView(context);
  } else if (context) {
    editor = nothing;
  }
  return html`<div class="row spread">
      <div class="segments">
        ${repeat(modes, String, (one) => html`<button aria-pressed=${one === mode} @click=${() => choose(one)}>${one}</button>`)}
      </div>
      <span class="muted file-name"
        >${table.file ? `${table.file}, ${count(Math.ceil(table.data.length / 1000))} kB` : nothing}</span
      >
      <div class="row">
        ${mode === "Form" || mode === "Log" || spec.raw ? nothing : html`<button class="quiet widen" aria-label="${isWide ? "Beside the results" : "Full width"}: ${spec.title}" @click=${widen}>${isWide ? "Beside the results" : "Full width"}</button>`}
        ${spec.raw ? nothing : html`<button class="quiet" aria-label="Copy ${spec.title}" ?disabled=${!context} @click=${copy}>Copy</button>`}
        <button
          class="quiet"
          aria-label="Remove ${spec.title}"
          @click=${() => draft.replaceTable(spec.name, undefined, "removing a table")}
        >
          Remove
        </button>
      </div>
    </div>
    ${editor}${context && log?.entries.length !== 0 ? understanding(context) : nothing}`;
}

function columnGuide(view: View, { name, columns, others }: TableSpec): Content {
  const entries = [...columns, ...(others ? [{ ...others, name: `each ${others.name}`, required: true }] : [])];
  if (entries.length === 0) return nothing;
  const items = entries.map(
    ({ name, help, required, uncertain }) =>
      html`<dt>${name}${required ? nothing : html` <span class="muted">optional</span>`}</dt>
        <dd>${explained(uncertain ? `${help} May have an SE, CV or variance.` : help)}</dd>`,
  );
  return fold(view, `columns ${name}`, "Which columns?", false, () => html`<dl class="guide">${items}</dl>`);
}
