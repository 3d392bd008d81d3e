// The result as a workbook, a Word document or a print.
import { html, nothing, type TemplateResult } from "lit";
import type { Report } from "../../api/types.ts";
import { fileName } from "../../core/export.ts";
import { PICTURE, pictures, type Section } from "../../core/office/document.ts";
import { stepName } from "../../core/project/run.ts";
import { aside } from "../../worker/client.ts";
import { download } from "../download.ts";
import { loadManual, manual } from "../runtime.ts";
import type { Chain, LiveStep } from "../state/chain.ts";
import type { Draft } from "../state/draft.ts";
import { once } from "./parts.ts";
import { png } from "./plot.ts";
import type { View } from "./view.ts";

const OFFICE = "application/vnd.openxmlformats-officedocument";

export function exportButtons(view: View, { method, analysis }: Draft, report: Report): TemplateResult {
  const { session } = view;
  const saveWorkbook = async (): Promise<void> => {
    const workbook = await aside(session.runtime, "workbook", [analysis, method, report]);
    download(`${method.name}.xlsx`, `${OFFICE}.spreadsheetml.sheet`, workbook);
  };
  const saveDocument = async (): Promise<void> => {
    const { chain } = session;
    const steps = chain?.steps.map((step) => section(chain, step)) ?? [{ analysis, method, report }];
    await loadManual();
    const picture = (figure: Report["figures"][number]): Promise<Uint8Array> =>
      png(figure, PICTURE.frame, PICTURE.scale);
    const contents = { project: chain?.project, steps, references: manual, pictures: await pictures(steps, picture) };
    const made = await aside(session.runtime, "wordDocument", [contents]);
    download(fileName(chain?.name ?? method.name, "docx"), `${OFFICE}.wordprocessingml.document`, made);
  };
  const button = (label: string, save: () => Promise<void>): TemplateResult => {
    const state = (): [boolean, (isBusy: boolean) => void] => view.state<boolean>(`making ${label}`, false);
    const [isBusy, setBusy] = state();
    const make = async (): Promise<void> => {
      if (state()[0]) return;
      setBusy(true);
      await session.attempt(save);
      setBusy(false);
    };
    return html`<button class="quiet" aria-disabled=${isBusy} @click=${once(make)}>${label}</button
      >${isBusy ? html`<progress aria-label="Making the file"></progress>` : nothing}`;
  };
  return html`<div class="row tight">
    ${button("Download for Word", saveDocument)}${button("Download workbook", saveWorkbook)}
    <button class="quiet" @click=${() => print()}>Print or PDF</button>
  </div>`;
}

/** A step that cannot run is said to have no result. One that only has not run yet stops the export. */
function section(chain: Chain, step: LiveStep): Section {
  const {
    draft: { analysis, method },
    computation: { outcome },
    hold,
  } = step;
  const failure = outcome?.analysis === analysis && "failure" in outcome ? outcome.failure : undefined;
  const [report, problem] = [chain.report(step), hold ? (hold.isWaiting ? undefined : hold.message) : failure?.message];
  if (!report && !problem)
    throw new Error(
      `The document covers every step, and ${stepName(chain.steps, step.id)} is not up to date. Run all steps, then try again.`,
    );
  return { analysis, method, report, problem };
}
