// The input column: example, tables, options and earlier versions.
import { html, nothing, type TemplateResult } from "lit";
import { fromExample } from "../../core/analysis.ts";
import { exampleTables } from "../../core/example.ts";
import type { Draft } from "../state/draft.ts";
import { linksView } from "./links.ts";
import { optionsView } from "./options.ts";
import { type Content, fold } from "./parts.ts";
import { tableInput } from "./table-input.ts";
import { type View, whenText } from "./view.ts";

const SAVE_STATES = {
  idle: "",
  saving: "Saving…",
  saved: "Saved on this device",
  failed: "Not saved",
  conflict: "Differs from another tab",
};

export function inputsView(view: View, draft: Draft): TemplateResult {
  const [{ autosave, chain, step, entry }, { method }] = [view.session, draft];
  // Tables that the first example does without are rarely needed, so the options come before them.
  const tables = (usual: boolean): Content =>
    method.tables
      .filter(({ name, required }) => usual === (required || name in (method.examples[0]?.tables ?? {})))
      .map((spec) => tableInput(view, draft, spec));
  return html`<div class="inputs" tabindex="-1" data-part="inputs">
    <div class="row spread">
      <h3 class="column-title">Inputs</h3>
      <span class="muted save-state">${entry?.deleted ? "Deleted" : SAVE_STATES[autosave?.state ?? "idle"]}</span>
      <button class="link compact" @click=${() => view.focus("#results")}>Skip to results</button>
    </div>
    ${chain && step ? linksView(view, chain, step) : nothing}${draft.analysis.links?.length ? nothing : examples(view, draft)}${tables(true)}${optionsView(view, draft)}${tables(false)}
    ${earlierVersions(view)}
  </div>`;
}

function examples(view: View, draft: Draft): TemplateResult {
  const { method, example } = draft;
  const load = (analysis: Draft["analysis"], label: string): void => {
    draft.replace(analysis, label);
    view.session.run();
  };
  const buttons = method.examples.map(
    (one) =>
      html`<li>
        <button class="link" @click=${() => load(fromExample(method, one), "loading an example")}>${one.title}</button>
      </li>`,
  );
  const edited = exampleTables(draft.analysis, method).length < Object.keys(example?.tables ?? {}).length;
  return html`<div class="card example">
    ${example ? html`<p><strong>${edited ? "Changed from the example" : "Example"}: ${example.title}.</strong> ${example.note}</p>` : nothing}
    <div class="row spread top">
      ${fold(
        view,
        "examples",
        "Load an example",
        false,
        () =>
          html`<ul>
            ${buttons}
          </ul>`,
      )}
      <button
        class="quiet"
        @click=${() => load({ method: method.name, tables: {}, options: {} }, "clearing the inputs")}
      >
        Start empty
      </button>
    </div>
  </div>`;
}

function earlierVersions(view: View): Content {
  const { autosave } = view.session;
  if (!autosave?.earlier.length) return nothing;
  const items = (): Content =>
    autosave.earlier.map(({ time, reason, analysis }) => {
      const restore = (): Promise<void> =>
        view.session.attempt(() => view.session.restore(autosave.read(analysis), "restoring an earlier version"));
      return html`<li><button class="link" @click=${restore}>${reason}, ${whenText(time)}</button></li>`;
    });
  return html`<div class="card">
    ${fold(
      view,
      "earlier",
      "Earlier versions",
      false,
      () =>
        html`<ul>
          ${items()}
        </ul>`,
    )}
  </div>`;
}
