// The results column: progress, then an error or the report.
import { html, nothing, type TemplateResult } from "lit";
import type { Handoff, Notice, Report } from "../../api/types.ts";
import { noticeKind } from "../../core/report.ts";
import type { Failure } from "../../worker/protocol.ts";
import type { Draft } from "../state/draft.ts";
import { leftovers, reminder } from "./banners.ts";
import { headlines } from "./estimates.ts";
import { exportButtons } from "./exports.ts";
import { findings, jumpBar } from "./findings.ts";
import { showCell } from "./grid.ts";
import { holdView } from "./links.ts";
import { needsView } from "./needs.ts";
import { applies, isOn } from "./options.ts";
import { type Content, fold, once } from "./parts.ts";
import { choiceButtons } from "./questions.ts";
import type { View } from "./view.ts";
import { explained } from "./words.ts";

export function resultsView(view: View, draft: Draft): TemplateResult {
  const { outcome, running } = view.session.computation;
  const [current, hold] = [view.session.isCurrent, view.session.step?.hold];
  const report = view.session.report;
  const spoken = report
    ? [...messages(report, "warning").map((text) => `Warning: ${text}`), report.summary].join(" ")
    : "";
  let body: Content = nothing;
  if (outcome && "report" in outcome) body = reportView(view, draft, outcome.report);
  else if (outcome && (current || running)) body = failureView(view, draft, outcome.failure);
  return html`<div class="results">
    <div class="row spread">
      <h3 id="results" class="column-title" tabindex="-1">Results</h3>
      ${report ? exportButtons(view, draft, report) : nothing}
    </div>
    ${outcome && "report" in outcome ? jumpBar(view, outcome.report) : nothing}
    <p class="unseen" role="status">${spoken}</p>
    ${reminder(view)}${leftovers(view, draft)}${hold ? holdView(view, draft, hold) : runState(view, current)}
    <div class="outcome ${current ? "" : "stale"}" aria-busy=${running !== undefined}>${body}</div>
  </div>`;
}

export function messages(report: Report, severity: string): string[] {
  return report.notices.filter((notice) => notice.severity === severity).map(({ message }) => message);
}

/** `buttons` adds the choices, which the screen has and print does not. */
export function warnings(report: Report, buttons: (choices: Handoff[]) => Content = () => nothing): Content {
  const banner = (notice: Notice): Content =>
    html`<p class="banner warning ${notice.choices.length > 0 ? "question" : ""}">
      <span><strong>${noticeKind(notice)}.</strong> ${explained(notice.message)}</span>${buttons(notice.choices)}
    </p>`;
  return report.notices.filter(({ severity }) => severity === "warning").map(banner);
}

/** One button that turns from Run to Stop, so that it keeps the keyboard's focus. */
function runState({ session }: View, current: boolean): Content {
  const { running, outcome } = session.computation;
  if (!running && current) return nothing;
  const idle =
    outcome && "report" in outcome ? "The inputs have changed, so the results below are out of date." : "Ready to run.";
  return html`<div class="run-state ${running ? "running" : "waiting"}">
    <p class="banner ${running ? "" : "warning"}">
      <span>${running ? `${running.stage}…` : idle}</span>
      ${running ? html`<progress aria-label=${running.stage} value=${running.fraction ?? nothing}></progress>` : nothing}
      <button class=${running ? "" : "primary"} @click=${once(() => (running ? session.stop() : session.run()))}>
        ${running ? "Stop" : "Run"}
      </button>
    </p>
  </div>`;
}

function failureView(
  view: View,
  draft: Draft,
  { message, table, row, option, choices = [], retry }: Failure,
): TemplateResult {
  const editable = !view.session.setup.resultsOnly;
  const inGrid = editable && draft.method.tables.some(({ name, raw }) => name === table && !raw);
  const problem = table
    ? view.session.previews.of(draft.method.name, table)?.preview.problems.find((one) => one.row === row)
    : undefined;
  const empty = Object.keys(draft.analysis.tables).length === 0 && table;
  const resets =
    editable && option && option in draft.analysis.options && !choices.some((one) => one.options[option] === "");
  return html`<p class="banner ${empty ? "" : "error"} failure" role="alert">
      <span><strong>No result${empty ? " yet" : ""}.</strong> ${message}</span>
      ${inGrid && table && row ? html`<button @click=${() => showCell(view, table, [row - 1, problem?.column ?? 0])}>Show the row</button>` : nothing}
      ${resets ? html`<button @click=${() => view.session.runWith({ [option]: null })}>Reset the option</button>` : nothing}
      ${retry ? html`<button @click=${() => view.session.run()}>Try again</button>` : nothing}
      ${choiceButtons(view, choices, false)}
    </p>
    ${needsView(view, draft, [table ?? option?.split(".")[0]])}`;
}

function reportView(view: View, draft: Draft, report: Report): TemplateResult {
  const notes = report.notices.filter(({ severity, choices }) => severity === "note" && choices.length === 0);
  const advice = report.notices.filter(({ severity, choices }) => severity === "note" && choices.length > 0);
  const asked = report.notices.filter((notice) => noticeKind(notice) === "Question").map(({ table }) => table);
  const { example } = draft;
  return html`<div class="card lead" tabindex="-1" data-part="answer">
      ${warnings(report, (choices) => choiceButtons(view, choices, true))} ${needsView(view, draft, asked)}
      <p class="summary">${explained(report.summary, true)}</p>
      ${headlines(view, draft, report)}
      ${advice.map(
        ({ message, choices }) =>
          html`<p class="banner advice"><span>${explained(message)}</span>${choiceButtons(view, choices, false)}</p>`,
      )}
      ${view.session.setup.resultsOnly && example ? html`<p class="muted">${example.note}</p>` : nothing}
      ${
        notes.length > 0
          ? fold(
              view,
              "notes",
              `Notes (${notes.length})`,
              notes.length <= 3,
              () =>
                html`<ul class="muted notes">
                  ${notes.map((note) => html`<li>${explained(note.message)}</li>`)}
                </ul>`,
            )
          : nothing
      }
      ${nextSteps(view, draft, report)}
    </div>
    ${findings(view, draft, report)}`;
}

function nextSteps({ session }: View, draft: Draft, report: Report): Content {
  if (session.setup.resultsOnly) return nothing;
  const actions = draft.method.options
    .filter((spec) => spec.kind === "action" && applies(draft, spec))
    .map(
      ({ name, title, help }) =>
        html`<button
          aria-pressed=${isOn(draft, name)}
          title=${help || nothing}
          @click=${() => session.runWith({ [name]: !isOn(draft, name) })}
        >
          ${title}
        </button>`,
    );
  const handoffs = report.handoffs
    .filter(({ method }) => session.setup.offered.some(({ name }) => name === method))
    .map(
      (handoff) =>
        html`<button
          class="onward"
          ?disabled=${report !== session.report || report.provisional}
          @click=${() => session.attempt(() => session.hand(handoff))}
        >
          ${handoff.label}
        </button>`,
    );
  // The next method would show the same guess with no mark on it.
  const waiting =
    report.provisional && handoffs.length > 0
      ? html`<span class="muted">Answer each question to go on.</span>`
      : nothing;
  return actions.length + handoffs.length > 0
    ? html`<div class="row next">${actions}${handoffs}${waiting}</div>`
    : nothing;
}
