// The buttons that answer a question, or settle a refusal.
import { html, nothing } from "lit";
import type { Handoff } from "../../api/types.ts";
import type { Content } from "./parts.ts";
import type { View } from "./view.ts";
import { typeset } from "./words.ts";

/** With `inUse`, the first choice is the reading that the numbers on show come from. */
export function choiceButtons({ session }: View, choices: Handoff[], inUse: boolean): Content {
  const { resultsOnly, offered } = session.setup;
  const usable = choices.filter(({ method }) => offered.some(({ name }) => name === method));
  if (resultsOnly || usable.length === 0) return nothing;
  // A choice names the rows and columns of the table that raised it.
  const stale = !session.isCurrent;
  const button = (choice: Handoff, at: number): Content =>
    html`<button ?disabled=${stale} @click=${() => session.attempt(() => session.answer(choice))}>
      ${typeset(choice.label)}${inUse && at === 0 ? html` <span class="muted">(as shown)</span>` : nothing}
    </button>`;
  return html`<span class="choices" role="group" aria-label="Choices">${usable.map(button)}</span>`;
}
