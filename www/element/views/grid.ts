// The editable grid, with a chooser over each column that says how it is read.
import { html, nothing, type TemplateResult } from "lit";
import { live } from "lit/directives/live.js";
import type { Grid, Place } from "../../core/grid.ts";
import { pastedByKey } from "../../core/paste.ts";
import { afterRowMove, asGrid, isAcross, usingRow } from "../../core/settings.ts";
import { naming, signsOf } from "./columns.ts";
import { choiceList, type Choices, type Content, paged, select } from "./parts.ts";
import { clipboardTable, hasHeaders, pastedCells, replaceWithPaste } from "./paste.ts";
import type { TableContext } from "./table-context.ts";
import { valueOf, type View } from "./view.ts";

const PAGE_ROWS = 50;
const MOST_COLUMNS = 120;
const NARROW = 12;

export function showCell(view: View, table: string, [row, column]: Place): void {
  view.state(`mode ${table}`, "")[1]("Grid");
  view.state(`fold table ${table} true`, true)[1](true);
  view.state(`page ${table}`, 0)[1](Math.floor(row / PAGE_ROWS));
  void view.focus(`[data-table="${table}"] [data-cell="${row},${column}"]`);
}

export function gridView(context: TableContext): TemplateResult {
  const { view, spec, preview, grid } = context;
  const page = paged(view, spec.name, grid.height, PAGE_ROWS);
  const rows = Array.from({ length: page.to - page.from }, (_, down) => grid.cells(page.from + down));
  const fullWidth = Math.max(preview.columns.length, ...rows.map((cells) => cells.length));
  const columns = Array.from({ length: Math.min(fullWidth, MOST_COLUMNS) }, (_, column) => column);
  const [focused, setFocused] = view.state<Place>(`cell ${spec.name}`, [-1, 0]);
  const tabRow = focused[0] >= page.from && focused[0] < page.to ? focused[0] : page.from;
  const across = isAcross(preview);
  const leftOut = new Map(preview.left_out.map(({ row, reason }) => [row - 1, reason]));
  const problems = new Map(
    preview.problems.map(({ row, column, message }) => [`${(row ?? 0) - 1},${column ?? ""}`, message]),
  );

  const cell = (row: number, column: number, value: string): TemplateResult => {
    const problem = problems.get(`${row},${column}`) ?? problems.get(`${row},`);
    const edit = (event: Event): void =>
      commit(context, grid.write([row, column], [[valueOf(event)]]), `${row},${column}`);
    return html`<td class=${across || preview.columns[column]?.name ? "" : "unused"}>
      <input
        data-cell="${row},${column}"
        class=${/^[^\d.−-]/.test(value) ? "words" : ""}
        autocomplete="off"
        spellcheck="false"
        size=${Math.min(Math.max(value.length, 3), 22)}
        tabindex=${row === tabRow ? 0 : -1}
        aria-label="Row ${row + 1}, ${preview.columns[column]?.header || `column ${column + 1}`}"
        aria-invalid=${problem !== undefined}
        title=${problem ?? nothing}
        .value=${live(value)}
        @input=${edit}
        @focus=${() => setFocused([row, column])}
        @keydown=${(event: KeyboardEvent) => move(context, [row, column], columns.length, event)}
        @paste=${(event: ClipboardEvent) => paste(context, [row, column], event)}
      />
    </td>`;
  };
  const line = (cells: string[], down: number): TemplateResult => {
    const row = page.from + down;
    const reason = leftOut.get(row);
    return html`<tr class=${preview.header_rows.includes(row + 1) ? "header" : reason ? "left-out" : ""}>
      <th scope="row" title=${reason ? `Left out: ${reason}` : nothing}>
        ${row + 1}${reason ? html`<span class="unseen">, left out: ${reason}</span>` : nothing}
      </th>
      ${columns.map((column) => cell(row, column, cells[column] ?? ""))}
    </tr>`;
  };
  return html`<div class="scroll grid">
      <table aria-label=${spec.title}>
        <thead ?hidden=${across}>
          <tr>
            <th scope="col">Read as</th>
            ${columns.map((column) => html`<th scope="col">${columnChooser(context, column)}</th>`)}
          </tr>
        </thead>
        <tbody>
          ${rows.map(line)}
        </tbody>
      </table>
    </div>
    ${fullWidth > MOST_COLUMNS ? html`<p class="muted">Only the first ${MOST_COLUMNS} columns are shown. All are read.</p>` : nothing}
    ${page.controls}${editButtons(context, focused, fullWidth)}${across ? rowChooser(context, focused[0]) : nothing}`;
}

function commit({ draft, spec, preview }: TableContext, grid: Grid, place?: string, settings = {}): void {
  draft.editTable(spec.name, grid.toTable(), place, { ...asGrid(draft.analysis, spec.name, preview), ...settings });
}

/** Every name that a column with this header could be read as. */
function roles(context: TableContext, at: number, header: string, present: string | null): Choices {
  const { spec, preview } = context;
  const spreads = (name: string): string[] => [`${name}_se`, `${name}_cv`, `${name}_variance`, `${name}_logsd`];
  const declared = spec.columns.flatMap(({ name, uncertain }) => [name, ...(uncertain ? spreads(name) : [])]);
  const parts = spec.columns.flatMap(({ name }) => signsOf(context, name).map((sign) => sign + name));
  // In a wide table, an error is offered only for the columns beside it.
  const near = preview.columns.length > NARROW ? preview.columns.slice(Math.max(at - 2, 0), at + 2) : preview.columns;
  const ofOthers = near.flatMap(({ name, other }) =>
    other && name && name !== present && spec.others?.uncertain ? spreads(name) : [],
  );
  const names = new Set([
    ...declared,
    ...parts,
    ...(present ? [present] : []),
    ...(spec.others ? [header] : []),
    ...ofOthers,
  ]);
  const label = (name: string): string => name.replace(/^\+/, "added to ").replace(/^-/, "taken from ");
  return [...[...names].map((name) => [name, label(name)] as const), ["ignore", "not used"]];
}

function columnChooser(context: TableContext, column: number): TemplateResult {
  const { draft, spec, preview } = context;
  const { header = "", name = null } = preview.columns[column] ?? {};
  const assign = (event: Event): void => draft.setOptions(naming(spec.name, column, header, valueOf(event)));
  return html`<span class="chooser ${name ? "" : "unused"}">
    <span aria-hidden="true">${name ?? "not used"}</span>
    <select aria-label="Read column ${column + 1} (${header}) as" @change=${assign}>
      ${choiceList(roles(context, column, header || `column ${column + 1}`, name), name ?? "ignore")}
    </select>
  </span>`;
}

/** In a table that runs across the page, each row is one of the method's columns. */
function rowChooser(context: TableContext, row: number): Content {
  const { draft, spec, grid } = context;
  if (row < 0) return nothing;
  const option = `${spec.name}.column.${row + 1}`;
  const choices: Choices = [
    ["", "its label says"],
    ...roles(context, row, grid.cells(row)[0] || `row ${row + 1}`, null),
  ];
  return select(`Read row ${row + 1} as`, choices, String(draft.analysis.options[option] ?? ""), (name) =>
    draft.setOptions({ [option]: name || null }),
  );
}

function editButtons(context: TableContext, focused: Place, width: number): TemplateResult {
  const { view, draft, spec, preview, grid } = context;
  const [row, column] = focused;
  const button = (label: string, change: () => Grid, next: Place, rowsAdded?: 1 | -1): TemplateResult => {
    const apply = (): void => {
      commit(
        context,
        change(),
        undefined,
        rowsAdded && afterRowMove(draft.analysis, spec.name, preview, [grid.height, row, rowsAdded]),
      );
      showCell(view, spec.name, next);
    };
    return html`<button class="quiet" @click=${apply}>${label}</button>`;
  };
  const leftOut = preview.left_out.some((one) => one.row === row + 1);
  const toggleRow = (): void => draft.setOptions(usingRow(draft.analysis, spec.name, grid.height, row, leftOut));
  const atCell = (): TemplateResult[] => [
    button(`Insert row above ${row + 1}`, () => grid.insertRow(row, width), focused, 1),
    button(`Delete row ${row + 1}`, () => grid.deleteRow(row), [Math.min(row, grid.height - 2), column], -1),
    html`<button class="quiet" @click=${toggleRow}>${leftOut ? "Use" : "Leave out"} row ${row + 1}</button>`,
    button("Shift cells right", () => grid.insertCell(focused), [row, column + 1]),
    button("Delete cell", () => grid.deleteCell(focused), focused),
  ];
  return html`<div class="row tight">
    ${button("Add row", () => grid.insertRow(grid.height, width), [grid.height, 0])}
    ${button("Add column", () => grid.write([0, width], [[""]]), [0, width])}
    ${row >= 0 && row < grid.height ? atCell() : nothing}
  </div>`;
}

/** Arrow keys and Enter move between cells, as in a spreadsheet. Tab runs along one row and then leaves the grid. */
function move(context: TableContext, [row, column]: Place, width: number, event: KeyboardEvent): void {
  const { view, spec, grid } = context;
  if (event.key === "Enter" && !event.isComposing && row === grid.height - 1 && grid.cells(row).some(Boolean)) {
    commit(context, grid.insertRow(grid.height, width));
    // After the last column comes the start of the next record, as on a form.
    return showCell(view, spec.name, [row + 1, column === width - 1 ? 0 : column]);
  }
  const { selectionStart, selectionEnd, value } = event.target as HTMLInputElement;
  const steps: Record<string, Place | false> = {
    ArrowUp: [row - 1, column],
    ArrowDown: [row + 1, column],
    Enter: [row + 1, column],
    ArrowLeft: selectionEnd === 0 && [row, column - 1],
    ArrowRight: selectionStart === value.length && [row, column + 1],
  };
  const next = steps[event.key];
  if (!next || event.isComposing || next[0] < 0 || next[0] >= grid.height || next[1] < 0 || next[1] >= width) return;
  event.preventDefault();
  showCell(view, spec.name, next);
}

function paste(context: TableContext, place: Place, event: ClipboardEvent): void {
  const { view, draft, spec, preview, grid } = context;
  const text = event.clipboardData?.getData("text/plain") ?? "";
  if (!/[\t\r\n]/.test(text)) return;
  event.preventDefault();
  const cells = pastedCells(event);
  const headers = preview.columns.map(({ header }) => header);
  const isWhole = place[1] === 0 && (place[0] === 0 ? /[\t\r\n]/.test(text.trim()) : hasHeaders(cells, headers));
  if (isWhole) return replaceWithPaste(view, draft, spec, clipboardTable(event));
  void view.session.attempt(() => {
    const matched = pastedByKey(draft.analysis, spec, preview, grid, place, cells);
    // Blank cells past the end of the grid have nothing to clear.
    const kept = Math.max(cells.findLastIndex((row) => row.some(Boolean)) + 1, grid.height - place[0]);
    commit(context, matched?.grid ?? grid.write(place, cells.slice(0, kept)), undefined, matched?.settings);
    if (matched) view.session.say(matched.said, () => draft.undo());
  });
}
