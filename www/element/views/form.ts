// A one-row table as a simple form.
import { html, type TemplateResult } from "lit";
import { live } from "lit/directives/live.js";
import type { TableSpec } from "../../api/types.ts";
import type { TableInput } from "../../core/analysis.ts";
import { Grid } from "../../core/grid.ts";
import type { TableContext } from "./table-context.ts";
import { asGrid } from "../../core/settings.ts";
import { humanised, valueOf } from "./view.ts";

type Values = Record<string, string>;

/** Undefined when the table holds anything that the form would hide. */
export function formValues({ draft, spec, grid }: TableContext): Values | undefined {
  const headers = grid.cells(0);
  const reassigned = Object.keys(draft.analysis.options).some((option) => option.startsWith(`${spec.name}.`));
  const plain = headers.every((header) => spec.form.includes(header)) && new Set(headers).size === headers.length;
  const oneRow = grid.height <= 2 || (grid.height === 3 && grid.cells(2).join("") === "");
  if (reassigned || !plain || !oneRow || grid.cells(1).length > headers.length) return undefined;
  return Object.fromEntries(headers.map((header, at) => [header, grid.cells(1)[at] ?? ""]));
}

export function writeForm({ form }: TableSpec, values: Values): TableInput {
  return new Grid([]).write([0, 0], [form, form.map((name) => values[name] ?? "")]).toTable();
}

export function formView({ draft, spec, preview }: TableContext, values: Values): TemplateResult {
  const field = (name: string): TemplateResult => {
    const help =
      spec.columns.find((column) => column.name === name)?.help ?? "Only if that number is itself an estimate.";
    const edit = (event: Event): void =>
      draft.editTable(
        spec.name,
        writeForm(spec, { ...values, [name]: valueOf(event) }),
        name,
        asGrid(draft.analysis, spec.name, preview),
      );
    const id = `form-${spec.name}-${name}`;
    return html`<div class="field">
      <label for=${id}>${humanised(name)}</label>
      <input
        id=${id}
        inputmode="decimal"
        autocomplete="off"
        aria-describedby="${id}-help"
        .value=${live(values[name] ?? "")}
        @input=${edit}
      />
      <small id="${id}-help">${help}</small>
    </div>`;
  };
  return html`<div class="fields">${spec.form.map(field)}</div>`;
}
