// The pages of docs/, which are bundled so that they are there offline. Their HTML is made at build time.
import { html, nothing, type TemplateResult } from "lit";
import { keyed } from "lit/directives/keyed.js";
import { unsafeHTML } from "lit/directives/unsafe-html.js";
import type { Method } from "../../api/types.ts";
import { loadManual, manual } from "../runtime.ts";
import { type Content, select } from "./parts.ts";
import type { View } from "./view.ts";

export async function openManual(view: View, path: string): Promise<void> {
  await view.session.attempt(loadManual);
  view.state("manual", "")[1](path);
  await view.host.updateComplete;
  const dialog = view.host.renderRoot.querySelector<HTMLDialogElement>("dialog.manual");
  if (dialog && !dialog.open) dialog.showModal();
}

function prose(view: View, sections: { heading: string; html: string }[], level: "h3" | "h5"): TemplateResult {
  const follow = (event: Event): void => {
    const path = (event.target as Element).closest("a")?.dataset.page;
    if (!path) return;
    event.preventDefault();
    void openManual(view, path).then(() => view.focus("dialog h2"));
  };
  const heading = (text: string): TemplateResult => (level === "h3" ? html`<h3>${text}</h3>` : html`<h5>${text}</h5>`);
  return html`<div class="prose" @click=${follow}>
    ${sections.map((one) => html`${one.heading ? heading(one.heading) : nothing}${unsafeHTML(one.html)}`)}
  </div>`;
}

export function methodSections(view: View, { name }: Method): TemplateResult {
  const sections = manual.pages[`methods/${name}.md`]?.sections ?? [];
  return prose(
    view,
    sections.filter(({ heading }) => ["Formulas", "Assumptions", "Sources"].includes(heading)),
    "h5",
  );
}

export function manualView(view: View): Content {
  const [path, setPath] = view.state("manual", "");
  const page = manual.pages[path];
  if (!page) return nothing;
  const pages = Object.entries(manual.pages).map(([path, { title }]) => [path, title] as const);
  return html`<dialog class="manual" aria-label="Manual" @close=${() => setPath("")}>
    <form method="dialog" class="row spread">${select("Manual", pages, path, setPath)}<button>Close</button></form>
    ${keyed(
      path,
      html`<div class="manual-page" tabindex="0" role="group" aria-label=${page.title}>
        <h2 tabindex="-1">${page.title}</h2>
        ${prose(view, page.sections, "h3")}
      </div>`,
    )}
  </dialog>`;
}
