// The calculator's frame: method list or project, heading, and inputs beside results.
import { html, nothing, type TemplateResult } from "lit";
import { keyed } from "lit/directives/keyed.js";
import type { Draft } from "../state/draft.ts";
import { banners } from "./banners.ts";
import { chainView } from "./chain.ts";
import { compareView } from "./compare.ts";
import { doorView, takeFiles } from "./door.ts";
import { inputsView } from "./inputs.ts";
import { manualView, openManual } from "./manual.ts";
import { methodList } from "./methods.ts";
import { resultsView } from "./results.ts";
import { withTip } from "./tip.ts";
import { openFile, toolbar } from "./toolbar.ts";
import type { View } from "./view.ts";
import { explained } from "./words.ts";

export function calculatorView(view: View): TemplateResult {
  const { draft, chain, setup } = view.session;
  const dropped = (event: DragEvent): void => {
    const files = [...(event.dataTransfer?.files ?? [])];
    if (!files[0]) return;
    // Left to itself the browser would leave the page to show the file.
    event.preventDefault();
    if (!setup.resultsOnly) void (draft ? openFile(view, draft, files[0]) : takeFiles(view, files));
  };
  const above = chain ? chainView(view, chain) : draft && methodList(view, draft.method);
  return html`<div @dragover=${(event: DragEvent) => event.preventDefault()} @drop=${dropped}>
    ${withTip([above, draft ? keyed(draft, workView(view, draft)) : [banners(view), doorView(view)]])}
    ${manualView(view)}${compareView(view)}${toast(view)}
  </div>`;
}

function workView(view: View, draft: Draft): TemplateResult {
  const { method } = draft;
  const { resultsOnly } = view.session.setup;
  return html`<header class="heading">
      <div>
        <h2 id="title" tabindex="-1">${method.title}</h2>
        <p class="muted">
          ${explained(method.summary)}
          <button class="link" @click=${() => openManual(view, `methods/${method.name}.md`)}>Read the manual</button>
        </p>
      </div>
      ${resultsOnly ? nothing : toolbar(view, draft)}
    </header>
    ${banners(view)}
    <div class="columns ${resultsOnly || view.state("full width", false)[0] ? "single" : ""}">
      ${resultsOnly ? nothing : inputsView(view, draft)}${resultsView(view, draft)}
    </div>`;
}

function toast({ session, host }: View): TemplateResult {
  const { message } = session;
  const dismiss = (): void => {
    session.message = undefined;
    host.requestUpdate();
  };
  const undo = (): void => {
    dismiss();
    if (message?.undo) void session.attempt(message.undo);
  };
  const shown =
    message &&
    html`<p class="banner ${message.failed ? "error" : ""}">
      <span>${message.text}</span>${message.undo ? html`<button @click=${undo}>Undo</button>` : nothing}<button
        class="quiet"
        @click=${dismiss}
      >
        Dismiss
      </button>
    </p>`;
  return html`<div class="toast" role="status">${shown}</div>`;
}
