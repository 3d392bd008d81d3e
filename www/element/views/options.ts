// A method's options, built from its declaration.
import { html, nothing, type TemplateResult } from "lit";
import { live } from "lit/directives/live.js";
import type { OptionSpec, OptionValue } from "../../api/types.ts";
import { optionApplies } from "../../core/analysis.ts";
import { listItems } from "../../core/settings.ts";
import type { Draft } from "../state/draft.ts";
import { choiceList, type Content, fold, ticks } from "./parts.ts";
import { valueOf, type View } from "./view.ts";
import { explained, typeset } from "./words.ts";

export function optionText(value: OptionValue | undefined): string {
  return Array.isArray(value) ? value.join("; ") : String(value ?? "");
}

function current({ analysis, method }: Draft, name: string): string {
  return optionText(analysis.options[name] ?? method.options.find((spec) => spec.name === name)?.default);
}

export function isOn(draft: Draft, name: string): boolean {
  return /^(true|yes|1)$/i.test(current(draft, name));
}

export function applies({ method, analysis }: Draft, spec: OptionSpec): boolean {
  return optionApplies(method, analysis.options, spec);
}

export function optionsView(view: View, draft: Draft): TemplateResult {
  const specs = draft.method.options.filter((spec) => spec.kind !== "action" && applies(draft, spec));
  const fields = (group: string | null): Content => {
    const shown = specs.filter((spec) => spec.group === group).map((spec) => field(view, draft, spec));
    return shown.some((one) => one !== nothing) ? html`<div class="fields">${shown}</div>` : nothing;
  };
  const groups = [...new Set(specs.flatMap(({ group }) => group ?? []))];
  return html`<div class="card options">
    <h4>Options</h4>
    ${fields(null)}${groups.map((group) => fold(view, `options ${group}`, group, false, () => fields(group)))}
  </div>`;
}

function field(view: View, draft: Draft, spec: OptionSpec): Content {
  const { name, title } = spec;
  const [id, helpId] = [`option-${name}`, `option-${name}-help`];
  const help = html`<small id=${helpId}>${explained(spec.help)}</small>`;
  const set = (value: OptionValue): void => draft.setOptions({ [name]: value });
  if (spec.kind === "switch") {
    return html`<div class="field">
      <label class="tick"
        ><input
          id=${id}
          type="checkbox"
          aria-describedby=${helpId}
          .checked=${live(isOn(draft, name))}
          @change=${() => set(!isOn(draft, name))}
        /><span>${typeset(title)}</span></label
      >
      ${help}
    </div>`;
  }
  if (spec.kind === "list" && spec.columns_of) return columnTicks(view, draft, spec, spec.columns_of);

  const { outcome } = view.session.computation;
  const invalid = outcome !== undefined && "failure" in outcome && outcome.failure.option === name;
  const control =
    spec.kind === "choice"
      ? html`<select id=${id} aria-describedby=${helpId} @change=${(event: Event) => set(valueOf(event))}>
          ${choiceList(spec.choices, current(draft, name).toLowerCase())}
        </select>`
      : html`<input
          id=${id}
          autocomplete="off"
          inputmode=${spec.kind === "number" && (spec.min ?? -1) >= 0 ? "decimal" : "text"}
          aria-describedby=${helpId}
          aria-invalid=${invalid}
          placeholder=${optionText(spec.default ?? view.session.report?.options[name])}
          .value=${live(current(draft, name))}
          @input=${(event: Event) => set(valueOf(event))}
        />`;
  return html`<div class="field"><label for=${id}>${explained(title)}</label>${control}${help}</div>`;
}

function columnTicks({ session }: View, draft: Draft, spec: OptionSpec, table: string): Content {
  const columns = session.previews.of(draft.method.name, table)?.preview.columns ?? [];
  // Left alone, the option shows what the method made of the headers.
  const outcome = session.computation.outcome;
  const value =
    draft.analysis.options[spec.name] ??
    (outcome && "report" in outcome ? outcome.report.options[spec.name] : null) ??
    [];
  const chosen = listItems(value);
  // A name from an earlier table stays listed, so that it can be unticked.
  const names = [...new Set([...columns.flatMap(({ name, other }) => (other && name ? name : [])), ...chosen])].filter(
    Boolean,
  );
  if (names.length === 0) return nothing;
  const choices = names.map((name) => [name, name] as const);
  const set = (all: string[]): void => draft.setOptions({ [spec.name]: all });
  return ticks(spec.title, choices, chosen, set, spec.help, `option-${spec.name}`);
}
