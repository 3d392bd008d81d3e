// A project's name, its steps with their headlines, and what can be done to them.
import { html, nothing, type TemplateResult } from "lit";
import { fullLabel, leading } from "../../core/report.ts";
import { withNextYear } from "../../core/project/next-year.ts";
import { LONGEST_NAME } from "../../core/project/project.ts";
import { stepName } from "../../core/project/run.ts";
import type { Chain, LiveStep } from "../state/chain.ts";
import { homeButton } from "./methods.ts";
import { type Content, once } from "./parts.ts";
import { deleteWork, duplicate } from "./shelf.ts";
import { valueOf, type View } from "./view.ts";
import { typeset } from "./words.ts";

export function chainView(view: View, chain: Chain): TemplateResult {
  const { session } = view;
  const { resultsOnly, hasDoor } = session.setup;
  const { id, name, note, steps } = chain;
  const rename = (event: Event): void => {
    chain.rename(valueOf(event).trim() || name);
    session.showStep(chain, chain.shown);
  };
  const isBehind = (step: LiveStep): boolean => status(chain, step).state === "Out of date";
  const button = (label: string, act: () => Promise<void> | void): TemplateResult =>
    html`<button @click=${once(() => session.attempt(act))}>${label}</button>`;
  const actions = [
    steps.length > 0 ? button("Add this year", () => addYear(view, chain)) : nothing,
    id
      ? [button("Duplicate", () => duplicate(view, chain)), button("Delete", () => deleteWork(view, id, name))]
      : nothing,
  ];
  const adding = html`<li class="add">
    <button aria-current=${chain.shown ? "false" : "step"} @click=${() => session.showStep(chain, undefined)}>
      Add a step
    </button>
  </li>`;
  return html`<section class="project" aria-label="Project">
    ${homeButton(view)}
    <div class="row spread">
      ${
        id && hasDoor
          ? html`<input
              class="project-name"
              aria-label="Project name"
              maxlength=${LONGEST_NAME}
              .value=${name}
              @change=${rename}
            />`
          : html`<p class="project-name">${name}</p>`
      }
      <div class="row">
        ${steps.some(isBehind) ? html`<button class="primary" @click=${() => chain.run()}>Run all steps</button>` : nothing}
        ${resultsOnly ? nothing : actions}
      </div>
    </div>
    ${note ? html`<p class="muted">${note}</p>` : nothing}
    <ol class="steps" aria-label="Steps">
      ${steps.map((step) => stepView(view, chain, step))}${resultsOnly ? nothing : adding}
    </ol>
  </section>`;
}

/** A step that is not up to date shows no number, so that none is read as current. */
function status(chain: Chain, step: LiveStep): { state: string; detail?: string } {
  const { hold, draft, computation } = step;
  const { outcome, running } = computation;
  if (hold) return { state: hold.isWaiting ? "Waiting" : "Held up", detail: hold.message };
  if (running) return { state: `${running.stage}…` };
  if (outcome?.analysis !== draft.analysis) return { state: "Out of date" };
  if ("failure" in outcome) return { state: "No result", detail: outcome.failure.message };
  const warnings = outcome.report.notices.filter(({ severity }) => severity === "warning");
  const question = warnings.find(({ choices }) => choices.length > 0);
  if (question) return { state: "Open question", detail: question.message };
  if (draft.leftoverText) return { state: "Has an example's inputs" };
  return { state: warnings.length > 0 ? `${warnings.length} warning${warnings.length > 1 ? "s" : ""}` : "" };
}

function stepView({ session }: View, chain: Chain, step: LiveStep): TemplateResult {
  const [report, { state, detail }] = [chain.report(step), status(chain, step)];
  const headline = report && leading(report)[0];
  const shown = headline?.rounded;
  const sources = [...new Set(step.draft.analysis.links?.map(({ from }) => stepName(chain.steps, from)))];
  const result: Content = shown
    ? html`<span class="step-value">${shown.value}${report?.provisional ? " (provisional)" : ""}</span>
        <span class="muted">${typeset(fullLabel(headline))}${shown.interval ? `, ${shown.interval}` : ""}</span>`
    : report && html`<span class="muted step-detail">${report.summary}</span>`;
  return html`<li data-step=${step.draft.method.name}>
    <button aria-current=${step === chain.shown ? "step" : "false"} @click=${() => session.showStep(chain, step)}>
      <span
        ><strong>${chain.steps.indexOf(step) + 1}. ${step.draft.method.title}</strong
        >${sources.length > 0 ? html` <span class="muted">from ${sources.join(" and ")}</span>` : nothing}</span
      >
      ${result}${state ? html`<span class="step-state">${state}</span>` : nothing}
      ${detail ? html`<span class="muted step-detail">${typeset(detail)}</span>` : nothing}
    </button>
  </li>`;
}

async function addYear({ session }: View, chain: Chain): Promise<void> {
  await session.runtime.module();
  const before = chain.project;
  const { project, year, added } = withNextYear(before, session.setup.catalogue);
  session.restore(project, `adding ${year}`, added[0]?.step);
  const places = added.map(({ step, table }) => `${table} (${stepName(project.steps, step)})`).join(", ");
  session.say(
    `Added blank rows for ${year} to ${places}. No other table was changed. Fill them in, and the later steps will follow.`,
    () => session.restore(before, `taking ${year} out again`),
  );
}
