// The methods, under the questions that they answer.
import { html, nothing, type TemplateResult } from "lit";
import type { Method } from "../../api/types.ts";
import { choiceList, type Content } from "./parts.ts";
import { valueOf, type View } from "./view.ts";

function grouped(methods: Method[]): [question: string, methods: Method[]][] {
  const questions = [...new Set(methods.map(({ question }) => question))];
  return questions.map((question) => [question, methods.filter((method) => method.question === question)]);
}

export function byQuestion(
  methods: Method[],
  current: Method | undefined,
  show: (method: Method) => void,
): TemplateResult {
  const item = (method: Method): TemplateResult =>
    html`<li>
      <button data-method=${method.name} aria-current=${method === current} @click=${() => show(method)}>
        ${method.title}
      </button>
    </li>`;
  const group = ([question, answering]: [string, Method[]]): TemplateResult =>
    html`<div>
      <p>${question}</p>
      <ul aria-label=${question}>
        ${answering.map(item)}
      </ul>
    </div>`;
  return html`<div class="questions">${grouped(methods).map(group)}</div>`;
}

export function homeButton({ session }: View): Content {
  if (!session.setup.hasDoor) return nothing;
  return html`<button class="link home" @click=${() => session.showDoor()}>
    <span aria-hidden="true">←&nbsp;</span>Start page
  </button>`;
}

export function methodList(view: View, current: Method): Content {
  const { offered } = view.session.setup;
  if (offered.length < 2) return nothing;
  const show = (method = current): void => void view.session.show(method);
  const group = ([question, answering]: [string, Method[]]): TemplateResult =>
    html`<optgroup label=${question}>
      ${choiceList(
        answering.map(({ name, title }) => [name, title]),
        current.name,
      )}
    </optgroup>`;
  return html`<div class="methods" role="group" aria-label="Methods">
    ${homeButton(view)}${byQuestion(offered, current, show)}
    <label class="field compact"
      ><span>Method</span
      ><select @change=${(event: Event) => show(offered.find(({ name }) => name === valueOf(event)))}>
        ${grouped(offered).map(group)}
      </select></label
    >
  </div>`;
}
