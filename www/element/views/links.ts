// One step's place in its project: what it is linked to, what it could be, and what holds it up.
import { html, nothing, type TemplateResult } from "lit";
import type { Link } from "../../core/analysis.ts";
import { type Hold, linked, newLink, unlinked } from "../../core/project/links.ts";
import { isAsHanded, linkOf } from "../../core/project/project.ts";
import { stepName } from "../../core/project/run.ts";
import type { Chain, LiveStep } from "../state/chain.ts";
import type { Draft } from "../state/draft.ts";
import type { Content } from "./parts.ts";
import type { View } from "./view.ts";

function unlink(draft: Draft, link: Link): void {
  draft.change(
    unlinked(draft.analysis, (one) => one === link),
    "removing a link",
  );
}

export function linksView({ session }: View, chain: Chain, step: LiveStep): TemplateResult {
  const { draft } = step;
  const links = draft.analysis.links ?? [];
  const present = links.map(
    (link) =>
      html`<p class="row spread top">
        <span>Linked to ${stepName(chain.steps, link.from)}: ${link.label}</span>
        <button
          class="quiet"
          aria-label="Unlink from ${stepName(chain.steps, link.from)}"
          @click=${() => unlink(draft, link)}
        >
          Unlink
        </button>
      </p>`,
  );
  const earlier = chain.steps
    .slice(0, chain.steps.indexOf(step))
    .filter(({ id }) => !links.some(({ from }) => from === id));
  const offers = earlier.flatMap((source) => {
    const report = chain.report(source);
    const handoffs = report?.provisional
      ? []
      : (report?.handoffs.filter(({ method }) => method === draft.method.name) ?? []);
    return handoffs.map((handoff) => {
      const link = (): void =>
        report &&
        session.restore(linked(draft.analysis, newLink(source.id, report, handoff), handoff), "linking to a step");
      return html`<button class="link" @click=${link}>
        Link to ${stepName(chain.steps, source.id)}: ${handoff.label}
      </button>`;
    });
  });
  const remove = (): void => {
    const [before, name] = [chain.project, stepName(chain.steps, step.id)];
    const isSource = chain.steps.some(({ draft }) => draft.analysis.links?.some(({ from }) => from === step.id));
    chain.remove(step);
    session.showStep(chain, chain.steps.at(-1));
    session.say(`Removed ${name}.${isSource ? " The steps that were linked to it keep their tables." : ""}`, () =>
      session.restore(before, "bringing back a step", step.id),
    );
  };
  return html`<div class="card links">
    ${present}${offers}
    <p class="row spread top">
      <span class="muted"
        >${links.length > 0 ? "What you add to a linked table stays when the earlier step changes." : "This step's tables are its own."}</span
      >
      <button class="quiet" @click=${remove}>Remove this step</button>
    </p>
  </div>`;
}

export function linkMark({ session: { chain } }: View, { analysis }: Draft, table: string): Content {
  const link = linkOf(analysis, table);
  if (!chain || !link) return nothing;
  const edited = isAsHanded(analysis, table) ? "" : ", with your changes";
  return html` <span class="link-mark">from ${stepName(chain.steps, link.from)}${edited}</span>`;
}

export function holdView({ session }: View, draft: Draft, { message, link, handoff }: Hold): TemplateResult {
  const take = (): void =>
    link &&
    handoff &&
    session.restore(linked(draft.analysis, link, { ...handoff, merge: true }), "taking the new result");
  const choices =
    session.setup.resultsOnly || !link
      ? nothing
      : [
          handoff ? html`<button @click=${take}>Take the new result</button>` : nothing,
          html`<button @click=${() => unlink(draft, link)}>Keep mine, and unlink</button>`,
        ];
  const isBelow = session.computation.outcome !== undefined;
  return html`<p class="banner warning hold">
    <span>${message}${isBelow ? " The results below are out of date." : ""}</span>${choices}
  </p>`;
}
