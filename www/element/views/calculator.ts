// The calculator's frame: method list, heading, and inputs beside results.
import { html, nothing, type TemplateResult } from "lit";
import { keyed } from "lit/directives/keyed.js";
import type { Method } from "../../api/types.ts";
import type { Draft } from "../state/draft.ts";
import { banners } from "./banners.ts";
import { inputsView } from "./inputs.ts";
import { manualView, openManual } from "./manual.ts";
import { choiceList, type Content } from "./parts.ts";
import { resultsView } from "./results.ts";
import { openFile, toolbar } from "./toolbar.ts";
import { valueOf, type View } from "./view.ts";

export function calculatorView(view: View, draft: Draft): TemplateResult {
  const { method } = draft;
  const { resultsOnly } = view.session.setup;
  const dropped = (event: DragEvent): void => {
    const file = event.dataTransfer?.files[0];
    if (!file) return;
    // Left to itself the browser would leave the page to show the file.
    event.preventDefault();
    if (!resultsOnly) void openFile(view, draft, file);
  };
  const work = html`<header class="heading">
      <div>
        <h2 id="title" tabindex="-1">${method.title}</h2>
        <p class="muted">
          ${method.summary}
          <button class="link" @click=${() => openManual(view, `methods/${method.name}.md`)}>Read the manual</button>
        </p>
      </div>
      ${resultsOnly ? nothing : toolbar(view, draft)}
    </header>
    ${banners(view, draft)}
    <div class="columns ${resultsOnly ? "single" : ""}">
      ${resultsOnly ? nothing : inputsView(view, draft)}${resultsView(view, draft)}
    </div>`;
  return html`<div @dragover=${(event: DragEvent) => event.preventDefault()} @drop=${dropped}>
    ${methodList(view, method)}${keyed(draft, work)}${manualView(view)}${toast(view)}
  </div>`;
}

function methodList(view: View, current: Method): Content {
  const { offered } = view.session.setup;
  if (offered.length < 2) return nothing;
  const questions = [...new Set(offered.map(({ question }) => question))];
  const answering = (question: string): Method[] => offered.filter((method) => method.question === question);
  const show = (name: string): void =>
    void view.session.show(offered.find((method) => method.name === name) ?? current);
  const item = ({ name, title }: Method): TemplateResult =>
    html`<li>
      <button data-method=${name} aria-current=${name === current.name} @click=${() => show(name)}>${title}</button>
    </li>`;
  const group = (question: string): TemplateResult =>
    html`<optgroup label=${question}>
      ${choiceList(
        answering(question).map(({ name, title }) => [name, title]),
        current.name,
      )}
    </optgroup>`;
  return html`<div class="methods" role="group" aria-label="Methods">
    <div class="questions">
      ${questions.map(
        (question) =>
          html`<div>
            <p>${question}</p>
            <ul aria-label=${question}>
              ${answering(question).map(item)}
            </ul>
          </div>`,
      )}
    </div>
    <label class="field compact"
      ><span>Method</span
      ><select @change=${(event: Event) => show(valueOf(event))}>
        ${questions.map(group)}
      </select></label
    >
  </div>`;
}

function toast({ session, host }: View): TemplateResult {
  const { message } = session;
  const dismiss = (): void => {
    session.message = undefined;
    host.requestUpdate();
  };
  const shown =
    message &&
    html`<p class="banner ${message.failed ? "error" : ""}">
      <span>${message.text}</span><button class="quiet" @click=${dismiss}>Dismiss</button>
    </p>`;
  return html`<div class="toast" role="status">${shown}</div>`;
}
