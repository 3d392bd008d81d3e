// The methods, under the questions that they answer.
import { html, nothing, type TemplateResult } from "lit";
import { live } from "lit/directives/live.js";
import type { Method } from "../../api/types.ts";
import type { Content } from "./parts.ts";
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

/** Folded, since the whole list would push every method's answer down the screen. */
export function methodList(view: View, current: Method): Content {
  const { offered } = view.session.setup;
  if (offered.length < 2) return nothing;
  const [isOpen, setOpen] = view.state("method list", false);
  const [sought, setSought] = view.state("method sought", "");
  const plain = (text: string): string => text.toLowerCase().replace(/[–-]/g, " ");
  const has = (text: string): boolean =>
    plain(sought)
      .split(" ")
      .every((word) => plain(text).includes(word));
  const found = offered.filter(({ name, title, question, summary }) => has(`${name} ${title} ${question} ${summary}`));
  const close = (): void => {
    setOpen(false);
    setSought("");
  };
  const show = (method?: Method): void => {
    if (!method) return;
    close();
    void view.session.show(method).then(() => view.focus("#title"));
  };
  const toggle = (event: Event): void => {
    event.preventDefault();
    if (isOpen) return close();
    setOpen(true);
    // On a phone the keyboard would cover the list.
    if (matchMedia("(hover: hover)").matches) void view.focus(".picker input");
  };
  const pressed = ({ key }: KeyboardEvent): void => {
    if (key === "Enter") show(found.find(({ title }) => has(title)) ?? found[0]);
    if (key !== "Escape") return;
    close();
    void view.focus(".picker summary");
  };
  return html`<div class="methods row top" role="group" aria-label="Methods">
    ${homeButton(view)}
    <details class="picker" .open=${live(isOpen)}>
      <summary @click=${toggle}>Choose a method</summary>
      <input
        type="search"
        aria-label="Find a method"
        placeholder="Find a method"
        .value=${live(sought)}
        @input=${(event: Event) => setSought(valueOf(event))}
        @keydown=${pressed}
      />
      ${found.length > 0 ? byQuestion(found, current, show) : html`<p role="status">No method has those words.</p>`}
    </details>
  </div>`;
}
