// Headline numbers and the list of all estimates, each with a place to check a published value.
import { html, nothing, type TemplateResult } from "lit";
import type { Estimate, Report } from "../../api/types.ts";
import { estimatesTable } from "../../core/export.ts";
import { fullLabel, levelText } from "../../core/report.ts";
import { count, percent } from "../../core/numbers.ts";
import type { Draft } from "../state/draft.ts";
import { optionText } from "./options.ts";
import { type Content, fold, paged } from "./parts.ts";
import { tableButtons } from "./result-table.ts";
import { valueOf, type View } from "./view.ts";
import { explained, typeset } from "./words.ts";

const MOST_SHARES = 5;

/** `extras` adds the controls that the screen has and print does not. */
export function headlineCards(report: Report, extras: (estimate: Estimate) => Content = () => nothing): TemplateResult {
  const card = (estimate: Estimate): TemplateResult => {
    const { interval, se } = estimate;
    const display = estimate.rounded ?? estimate.display;
    return html`<li data-estimate=${estimate.name}>
      <p class="label">${explained(fullLabel(estimate), true)}</p>
      <p class="value">${display.value}</p>
      ${report.provisional ? html`<p class="provisional">Provisional</p>` : nothing}
      ${display.se ? html`<p>${explained("SE")} ${display.se}</p>` : nothing}
      ${
        display.interval
          ? html`<p>${display.interval}</p>
              <p class="muted">${explained(`${levelText(report)} interval, ${interval}`)}</p>`
          : nothing
      }
      ${se === 0 && !display.se ? html`<p class="muted">No error is counted: its inputs are taken as exact.</p>` : nothing}
      ${verdict(estimate)}${extras(estimate)}
    </li>`;
  };
  const leading = report.estimates.filter(({ headline }) => headline);
  return html`<ul class="headlines ${leading.length === 4 ? "four" : ""}">
    ${leading.map(card)}
  </ul>`;
}

export function headlines(view: View, draft: Draft, report: Report): TemplateResult {
  return headlineCards(report, (estimate) => [
    varianceShares(view, estimate),
    view.session.setup.resultsOnly
      ? nothing
      : fold(view, `check ${checkOption(estimate)}`, "Check a published value", false, () =>
          checkInput(view, draft, estimate),
        ),
  ]);
}

function verdict({ published }: Estimate): Content {
  if (!published) return nothing;
  return html`<p class="verdict ${published.conclusive ? published.verdict : "unsure"}">${published.message}</p>`;
}

function varianceShares(view: View, estimate: Estimate): Content {
  const shares = estimate.variance_shares;
  if (shares.length < 2) return nothing;
  const rest = shares.slice(MOST_SHARES).reduce((sum, { share }) => sum + share, 0);
  const shown = [...shares.slice(0, MOST_SHARES), ...(rest > 0 ? [{ source: "All other inputs", share: rest }] : [])];
  const items = shown.map(({ source, share }) => html`<li><strong>${percent(share)}</strong> ${source}</li>`);
  return fold(
    view,
    `shares ${checkOption(estimate)}`,
    "Sources of uncertainty",
    false,
    () =>
      html`<ul class="shares">
        ${items}
      </ul>`,
  );
}

/** The option that holds a published value for this estimate. */
function checkOption({ name, keys }: Estimate): string {
  const pairs = Object.entries(keys).map(([key, value]) => `${key}=${value}`);
  return `published.${name}${pairs.length > 0 ? `[${pairs.join(",")}]` : ""}`;
}

function checkInput({ session }: View, draft: Draft, estimate: Estimate): TemplateResult {
  const option = checkOption(estimate);
  return html`<input
    class="check"
    autocomplete="off"
    placeholder="As printed"
    aria-label="Published value of ${fullLabel(estimate)}"
    .value=${optionText(draft.analysis.options[option])}
    @change=${(event: Event) => session.runWith({ [option]: valueOf(event).trim() || null })}
  />`;
}

export function allEstimates(view: View, draft: Draft, report: Report): TemplateResult {
  const checking = !view.session.setup.resultsOnly;
  const list = (): TemplateResult => {
    const [filter, setFilter] = view.state("estimate filter", "");
    const words = filter.toLowerCase().split(/\s+/);
    const found = report.estimates.filter((estimate) =>
      words.every((word) => fullLabel(estimate).toLowerCase().includes(word)),
    );
    const page = paged(view, "estimates", found.length, 25);
    const row = (estimate: Estimate): TemplateResult =>
      html`<tr>
        <th scope="row">${typeset(fullLabel(estimate))}</th>
        <td class="number">${estimate.display.value}</td>
        <td class="number">${estimate.display.se}</td>
        <td class="number">${estimate.display.interval}</td>
        <td>${checking ? checkInput(view, draft, estimate) : nothing}${verdict(estimate)}</td>
        <td>${estimate.interval}</td>
      </tr>`;
    const titles = ["Estimate", "Value", "SE", `${levelText(report)} interval`, "Published value", "Interval by"];
    return html`<div class="row spread">
        <input
          type="search"
          aria-label="Find an estimate"
          placeholder="Find an estimate"
          .value=${filter}
          @input=${(event: Event) => setFilter(valueOf(event))}
        />
        ${tableButtons(view, report, "All estimates", () => estimatesTable(report))}
      </div>
      <div class="scroll" tabindex="0" role="group" aria-label="All estimates">
        <table class="data">
          <thead>
            <tr>
              ${titles.map((title, at) => html`<th scope="col" class=${at >= 1 && at <= 3 ? "number" : ""}>${title}</th>`)}
            </tr>
          </thead>
          <tbody>
            ${found.slice(page.from, page.to).map(row)}
          </tbody>
        </table>
      </div>
      ${page.controls}`;
  };
  return fold(
    view,
    "estimates",
    html`<h4>
      All estimates
      (${count(report.estimates.length)})${checking ? html` <span class="muted">check any against a published value</span>` : nothing}
    </h4>`,
    false,
    list,
  );
}
