// Undo, open, save, share and compare. In a project, all but undo act on the whole of it.
import { html, nothing, type TemplateResult } from "lit";
import { messageOf } from "../../core/errors.ts";
import { isProject } from "../../core/project/project.ts";
import { readSaved } from "../saved.ts";
import type { Draft } from "../state/draft.ts";
import { openCompare } from "./compare.ts";
import { fileButton, once } from "./parts.ts";
import { saveFile, sharePanel } from "./sharing.ts";
import { loadTable } from "./table-input.ts";
import type { View } from "./view.ts";

export function toolbar(view: View, draft: Draft): TemplateResult {
  const { session } = view;
  const { hasDoor } = session.setup;
  const work = session.work ?? draft.analysis;
  const makeProject = (): Promise<void> =>
    session.open({ name: "", steps: [{ id: "1", analysis: draft.analysis }] }, "");
  const travel = (name: string, label: string | undefined, go: () => void): TemplateResult =>
    html`<button aria-disabled=${!label} title=${label ? `${name} ${label}` : nothing} @click=${go}>${name}</button>`;
  const [sharing, setSharing] = view.state("sharing", false);
  return html`<div class="row toolbar">
      ${travel("Undo", draft.undoLabel, () => draft.undo())}${travel("Redo", draft.redoLabel, () => draft.redo())}
      ${fileButton("Open", "a saved analysis", ([file]) => void openSaved(view, file), ".json,application/json")}
      <button @click=${() => saveFile(view)}>Save</button>
      <button aria-expanded=${sharing} @click=${() => setSharing(!sharing)}>Share</button>
      <button @click=${() => openCompare(view)}>Compare</button>
      ${hasDoor && !session.chain ? html`<button @click=${once(makeProject)}>Make a project</button>` : nothing}
    </div>
    ${sharing ? sharePanel(view, work) : nothing}`;
}

/** A file dropped on the calculator but not on any one table. */
export async function openFile(view: View, draft: Draft, file: File): Promise<void> {
  const [table, ...others] = draft.method.tables.filter(({ required }) => required);
  if (/\.json$/i.test(file.name)) await openSaved(view, file);
  else if (table && others.length === 0) await loadTable(view, draft, table, file);
  else view.session.say("Drop the file on the table that it is for.");
}

export function openSaved({ session }: View, file: File): Promise<void> {
  return session.attempt(async () => {
    try {
      const { work, source } = await readSaved(file, session.runtime, session.setup.catalogue);
      const isNextStep = session.chain && !isProject(work);
      await session.open(work, "opening a file", file.name, source);
      if (!isNextStep) session.autosave?.markFiled();
    } catch (cause) {
      throw new Error(`${file.name} was not opened, and nothing was replaced. ${messageOf(cause)}`, { cause });
    }
    session.say(`Opened ${file.name}.`);
  });
}
