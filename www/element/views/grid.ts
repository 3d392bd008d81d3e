// The editable grid, with a chooser over each column that says how it is read.
import { html, nothing, type TemplateResult } from "lit";
import { live } from "lit/directives/live.js";
import type { Grid, Place } from "../state/grid.ts";
import { choiceList, type Choices, paged } from "./parts.ts";
import { clipboardTable, pastedBlock, replaceWithPaste } from "./paste.ts";
import type { TableContext } from "./table-input.ts";
import { valueOf, type View } from "./view.ts";

const PAGE_ROWS = 50;
const MOST_COLUMNS = 120;

export function showCell(view: View, table: string, [row, column]: Place): void {
  view.state(`mode ${table}`, "")[1]("Grid");
  view.state(`fold table ${table} true`, true)[1](true);
  view.state(`page ${table}`, 0)[1](Math.floor(row / PAGE_ROWS));
  void view.focus(`[data-table="${table}"] [data-cell="${row},${column}"]`);
}

export function gridView(context: TableContext): TemplateResult {
  const { view, draft, spec, preview, grid } = context;
  const page = paged(view, spec.name, grid.height, PAGE_ROWS);
  const rows = Array.from({ length: page.to - page.from }, (_, down) => grid.cells(page.from + down));
  const fullWidth = Math.max(preview.columns.length, ...rows.map((cells) => cells.length));
  const columns = Array.from({ length: Math.min(fullWidth, MOST_COLUMNS) }, (_, column) => column);
  const [focused, setFocused] = view.state<Place>(`cell ${spec.name}`, [-1, 0]);
  const tabRow = focused[0] >= page.from && focused[0] < page.to ? focused[0] : page.from;
  const leftOut = new Map(preview.left_out.map(({ row, reason }) => [row - 1, reason]));
  const problems = new Map(
    preview.problems.map(({ row, column, message }) => [`${(row ?? 0) - 1},${column ?? ""}`, message]),
  );

  const cell = (row: number, column: number, value: string): TemplateResult => {
    const problem = problems.get(`${row},${column}`) ?? problems.get(`${row},`);
    const edit = (event: Event): void =>
      draft.editTable(spec.name, grid.write([row, column], [[valueOf(event)]]).toTable(), `${row},${column}`);
    return html`<td class=${preview.columns[column]?.name ? "" : "unused"}>
      <input
        data-cell="${row},${column}"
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
        <thead>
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
    ${page.controls}${editButtons(context, focused, fullWidth)}`;
}

function columnChooser({ draft, spec, preview }: TableContext, column: number): TemplateResult {
  const { header = "", name = null } = preview.columns[column] ?? {};
  const withSpread = (name: string): string[] => [name, `${name}_se`, `${name}_cv`, `${name}_variance`];
  const open = preview.columns.flatMap((use) =>
    use.other && use.name && use.name !== name && spec.others?.uncertain ? withSpread(use.name).slice(1) : [],
  );
  const declared = spec.columns.flatMap((one) => (one.uncertain ? withSpread(one.name) : one.name));
  const own = spec.others ? [header || `column ${column + 1}`] : [];
  const names = new Set([...declared, ...(name ? [name] : []), ...own, ...open]);
  const choices: Choices = [...[...names].map((one) => [one, one] as const), ["ignore", "not used"]];
  const assign = (event: Event): void => {
    // A choice made by header, in a saved file or on the command line, gives way to this one.
    draft.setOptions({
      [`${spec.name}.column.${header}`]: null,
      [`${spec.name}.column.${column + 1}`]: valueOf(event),
    });
  };
  const shown = name ?? "not used";
  return html`<span class="chooser ${name ? "" : "unused"}">
    <span aria-hidden="true">${shown}</span>
    <select aria-label="Read column ${column + 1} (${header}) as" @change=${assign}>
      ${choiceList(choices, name ?? "ignore")}
    </select>
  </span>`;
}

function editButtons({ view, draft, spec, grid }: TableContext, focused: Place, width: number): TemplateResult {
  const [row, column] = focused;
  const button = (label: string, change: () => Grid, next: Place): TemplateResult => {
    const apply = (): void => {
      draft.editTable(spec.name, change().toTable());
      showCell(view, spec.name, next);
    };
    return html`<button class="quiet" @click=${apply}>${label}</button>`;
  };
  const atCell = (): TemplateResult[] => [
    button(`Insert row above ${row + 1}`, () => grid.insertRow(row, width), focused),
    button(`Delete row ${row + 1}`, () => grid.deleteRow(row), [Math.min(row, grid.height - 2), column]),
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
function move({ view, spec, grid }: TableContext, [row, column]: Place, width: number, event: KeyboardEvent): void {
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

function paste({ view, draft, spec, grid }: TableContext, place: Place, event: ClipboardEvent): void {
  const text = event.clipboardData?.getData("text/plain") ?? "";
  if (!/[\t\r\n]/.test(text.trim())) return;
  event.preventDefault();
  const block = place[0] === 0 && place[1] === 0 ? undefined : pastedBlock(text);
  if (block) draft.editTable(spec.name, grid.write(place, block).toTable());
  else replaceWithPaste(view, draft, spec, clipboardTable(event));
}
