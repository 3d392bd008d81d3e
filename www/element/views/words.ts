// A report's words on the page: real subscripts, and the glossary's terms with their meanings.
import { html, nothing, type TemplateResult } from "lit";
import type { Report } from "../../api/types.ts";
import { reportTexts } from "../../core/report.ts";
import { findTerms, termsIn } from "../../core/glossary.ts";
import { withSubscripts } from "../../core/symbols.ts";
import { manual } from "../runtime.ts";
import type { Content } from "./parts.ts";

export function typeset(text: string): Content {
  if (!text.includes("_")) return text;
  return withSubscripts<Content>(text, String, (piece) => html`<sub>${piece}</sub>`);
}

/** Only the terms of the answer itself are stops for the Tab key. The rest are in the report's list of terms. */
export function explained(text: string, isStop = false): Content {
  return findTerms(text, manual.glossary).map(([piece, term]) =>
    term
      ? html`<span class="term" tabindex=${isStop ? 0 : nothing} data-meaning=${term.meaning}>${typeset(piece)}</span>`
      : typeset(piece),
  );
}

export function termList(report: Report): TemplateResult {
  const items = termsIn(reportTexts(report), manual.glossary).map(
    ({ name, meaning }) =>
      html`<dt>${typeset(name)}</dt>
        <dd>${typeset(meaning)}</dd>`,
  );
  return html`<dl class="guide">${items}</dl>`;
}
