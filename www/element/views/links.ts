// One step's place in its project: what it is linked to, what it could be, and what holds it up.
import { html, nothing, type TemplateResult } from "lit";
import type { Link } from "../../core/analysis.ts";
import { core } from "../../core/engine.ts";
import { numberText } from "../../core/numbers.ts";
import { type Hold, linked, newLink, settled, unlinked } from "../../core/project/links.ts";
import type { Clash, Decisions } from "../../core/project/merge.ts";
import { isAsHanded, linkOf } from "../../core/project/project.ts";
import { stepName } from "../../core/project/run.ts";
import type { Chain, LiveStep } from "../state/chain.ts";
import type { Draft } from "../state/draft.ts";
import { type Content, once, paged } from "./parts.ts";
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
        session.restore(
          linked(draft.analysis, draft.method, newLink(source.id, report, handoff), handoff),
          "linking to a step",
        );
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
      <button class="quiet" @click=${once(remove)}>Remove this step</button>
    </p>
  </div>`;
}

export function linkMark({ session: { chain } }: View, { analysis }: Draft, table: string): Content {
  const link = linkOf(analysis, table);
  if (!chain || !link) return nothing;
  const edited = isAsHanded(analysis, table) ? "" : ", with your changes";
  return html` <span class="link-mark">from ${stepName(chain.steps, link.from)}${edited}</span>`;
}

export function holdView(view: View, draft: Draft, { message, link, handoff, clashes = [] }: Hold): TemplateResult {
  const { session } = view;
  const [decided, setDecided] = view.state<Decisions>("clashes", new Map());
  const open = clashes.filter(({ id }) => !decided.has(id));
  const decide = (some: Clash[], takes: boolean): void => {
    const all = new Map([...decided, ...some.map(({ id }) => [id, takes] as const)]);
    setDecided(all);
    if (!link || !handoff || clashes.some(({ id }) => !all.has(id))) return;
    setDecided(new Map());
    session.restore(settled(draft.analysis, draft.method, link, handoff, all), "settling a clash");
  };
  const isEditable = link !== undefined && !session.setup.resultsOnly;
  const button = (label: string, act: () => void): TemplateResult =>
    html`<button @click=${once(act)}>${label}</button>`;
  const choices = [
    open.length > 0 && open.every(({ canTake }) => canTake)
      ? button("Take the new result", () => decide(open, true))
      : nothing,
    open.length > 0 ? button("Keep mine", () => decide(open, false)) : nothing,
    link ? button("Keep mine, and unlink", () => unlink(draft, link)) : nothing,
  ];
  const page = paged(view, "clashes", clashes.length, 12);
  const row = (clash: Clash): TemplateResult => {
    const { id, place, before, mine, theirs, canTake } = clash;
    const side = (text: string, takes: boolean): Content =>
      isEditable && (canTake || !takes)
        ? html`<button
            aria-label="${takes ? "Take" : "Keep"} ${figure(text)} for ${place}"
            aria-pressed=${decided.get(id) === takes}
            @click=${once(() => decide([clash], takes))}
          >
            ${figure(text)}
          </button>`
        : figure(text);
    return html`<tr>
      <th scope="row">${place}</th>
      <td>${figure(before)}</td>
      <td>${side(mine, false)}</td>
      <td>${side(theirs, true)}</td>
    </tr>`;
  };
  const cells = html`<div class="scroll" tabindex="0" role="group" aria-label="The clashes">
      <table class="data clashes">
        <thead>
          <tr>
            ${["Where", "Was", "Yours", "New"].map((title) => html`<th scope="col">${title}</th>`)}
          </tr>
        </thead>
        <tbody>
          ${clashes.slice(page.from, page.to).map(row)}
        </tbody>
      </table>
    </div>
    ${page.controls}
    <span class="muted">
      Press the figure to use in each row. The rest of your table stays as it is.
      ${clashes.every(({ canTake }) => canTake) ? nothing : "A new figure with no button has no one cell in your table, so type it in."}
    </span>`;
  const isBelow = session.computation.outcome !== undefined;
  return html`<div class="banner warning hold">
    <span>${message}${isBelow ? " The results below are out of date." : ""}</span>
    ${clashes.length > 0 ? cells : nothing}${isEditable ? html`<span class="row">${choices}</span>` : nothing}
  </div>`;
}

function figure(text: string): string {
  if (text === "") return "blank";
  const value = core().number(text);
  if (value === undefined) return text;
  return numberText(Math.abs(value) < 1000 ? Number(value.toPrecision(4)) : Math.round(value), "exact");
}
