// The one-line meaning of the term that is pointed at, tapped or focused. It is drawn apart from the rest, which stays as it is.
import { html, nothing, render, type TemplateResult } from "lit";
import { typeset } from "./words.ts";

const GAP = 4;

export function withTip(content: unknown): TemplateResult {
  return html`<div
    class="tipped"
    @pointerover=${follow}
    @focusin=${follow}
    @pointerleave=${leave}
    @focusout=${hide}
    @keydown=${escape}
  >
    ${content}
    <div class="tip" role="status"></div>
  </div>`;
}

function tipOf({ currentTarget }: Event): HTMLElement {
  return (currentTarget as HTMLElement).lastElementChild as HTMLElement;
}

function hide(event: Event): void {
  render(nothing, tipOf(event));
}

/** A finger leaves as soon as it is lifted. */
function leave(event: PointerEvent): void {
  if (event.pointerType !== "touch") hide(event);
}

function escape(event: KeyboardEvent): void {
  if (event.key === "Escape") hide(event);
}

function follow(event: Event): void {
  const [tip, target] = [tipOf(event), event.target as Element];
  const term = target.closest<HTMLElement>(".term");
  if (!term || term.closest("dialog")) return hide(event);
  render(html`<p>${typeset(term.dataset.meaning ?? "")}</p>`, tip);
  const [word, frame] = [term, event.currentTarget as Element].map((one) => one.getBoundingClientRect()) as [
    DOMRect,
    DOMRect,
  ];
  tip.style.left = "0";
  tip.style.top = `${word.bottom - frame.top + GAP}px`;
  tip.style.left = `${Math.max(Math.min(word.left - frame.left, frame.width - tip.offsetWidth), 0)}px`;
}
