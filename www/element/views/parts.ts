// Small pieces that several views use.
import { html, nothing, type TemplateResult } from "lit";
import { live } from "lit/directives/live.js";
import { count } from "../../core/numbers.ts";
import { valueOf, type View } from "./view.ts";

export type Content = TemplateResult | typeof nothing | string | undefined | Content[];

export type Choices = readonly (readonly [value: string, label: string])[];

export function choiceList(choices: Choices, chosen: string): Content {
  return choices.map(
    ([value, label]) => html`<option value=${value} .selected=${live(value === chosen)}>${label}</option>`,
  );
}

export function select(
  label: string,
  choices: Choices,
  chosen: string,
  onChange: (value: string) => void,
): TemplateResult {
  return html`<label class="field"
    ><span>${label}</span
    ><select @change=${(event: Event) => onChange(valueOf(event))}>
      ${choiceList(choices, chosen)}
    </select></label
  >`;
}

/** `onChange` is given all that are then ticked, and the one that changed. */
export function ticks(
  title: string,
  choices: Choices,
  chosen: string[],
  onChange: (all: string[], value: string, isOn: boolean) => void,
  help?: string,
  id?: string,
): TemplateResult {
  const tick = ([value, label]: Choices[number]): TemplateResult => {
    const isOn = chosen.includes(value);
    const all = (): string[] => choices.flatMap(([one]) => (chosen.includes(one) !== (one === value) ? [one] : []));
    return html`<label class="tick"
      ><input type="checkbox" .checked=${live(isOn)} @change=${() => onChange(all(), value, !isOn)} />${label}</label
    >`;
  };
  return html`<fieldset class="field wide" id=${id ?? nothing} tabindex="-1">
    <legend>${title}</legend>
    <div class="row">${choices.map(tick)}</div>
    ${help ? html`<small>${help}</small>` : nothing}
  </fieldset>`;
}

/** For a button that adds or removes something each time, so that a double click does it once. */
export function once(act: () => unknown): (event: MouseEvent) => void {
  return (event) => void (event.detail < 2 && act());
}

/** A disclosure whose content is built only while it is open. */
export function fold(
  view: View,
  name: string,
  summary: Content,
  open: boolean,
  content: () => Content,
): TemplateResult {
  const [isOpen, setOpen] = view.state(`fold ${name}`, open);
  const toggled = (event: Event): void => {
    if ((event.target as HTMLDetailsElement).open !== isOpen) setOpen(!isOpen);
  };
  // The toggle event comes late, and a render in between, as for progress, would undo the click.
  const clicked = (event: Event): void => {
    event.preventDefault();
    setOpen(!isOpen);
  };
  return html`<details .open=${live(isOpen)} @toggle=${toggled}>
    <summary @click=${clicked}>${summary}</summary>
    ${isOpen ? content() : nothing}
  </details>`;
}

export interface Page {
  from: number;
  to: number;
  controls: Content;
}

/** Only one page of a long table is in the document, which keeps the calculator quick at any length. */
export function paged(view: View, name: string, rows: number, size = 50): Page {
  const [wanted, setPage] = view.state(`page ${name}`, 0);
  const last = Math.max(Math.ceil(rows / size) - 1, 0);
  const page = Math.min(wanted, last);
  const [from, to] = [page * size, Math.min(rows, (page + 1) * size)];
  const step = (label: string, target: number): TemplateResult =>
    html`<button class="quiet" aria-disabled=${target === page} @click=${() => setPage(target)}>${label}</button>`;
  const controls = html`<div class="row pager">
    <span class="muted">Rows ${count(from + 1)}–${count(to)} of ${count(rows)}</span>
    ${step("First", 0)}${step("Previous", Math.max(page - 1, 0))}${step("Next", Math.min(page + 1, last))}${step("Last", last)}
  </div>`;
  return { from, to, controls: last > 0 ? controls : nothing };
}

/** A button that opens the device's file chooser. */
export function fileButton(
  label: string,
  description: string,
  onFiles: (files: [File, ...File[]]) => void,
  accept = "",
  multiple = false,
): TemplateResult {
  const chosen = (event: Event): void => {
    const input = event.target as HTMLInputElement;
    const [first, ...others] = input.files ?? [];
    if (first) onFiles([first, ...others]);
    input.value = "";
  };
  return html`<label class="button"
    >${label}<input
      class="unseen"
      type="file"
      accept=${accept}
      ?multiple=${multiple}
      aria-label="${label}: ${description}"
      @change=${chosen}
  /></label>`;
}
