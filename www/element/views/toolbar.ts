// Undo, open, save, share and compare. In a project, all but undo act on the whole of it.
import { html, nothing, type TemplateResult } from "lit";
import { messageOf } from "../../core/errors.ts";
import { fileName } from "../../core/export.ts";
import { analysesOf, isProject, toFileText, type Work } from "../../core/project/project.ts";
import { hosted } from "#bundled";
import { download } from "../download.ts";
import { scriptUrl } from "../packed.ts";
import { placeOnPage } from "../place.ts";
import { readSaved } from "../saved.ts";
import { embedCode, link, routeOf, toCode } from "../share.ts";
import type { Draft } from "../state/draft.ts";
import { openCompare } from "./compare.ts";
import { type Content, fileButton } from "./parts.ts";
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
      ${hasDoor && !session.chain ? html`<button @click=${makeProject}>Make a project</button>` : nothing}
    </div>
    ${sharing ? sharePanel(view, work) : nothing}`;
}

export function saveFile({ session: { work, setup, autosave } }: View): void {
  if (!work) return;
  download(savedName(work), "application/json", toFileText(work, setup.catalogue));
  autosave?.markFiled();
}

function savedName(work: Work): string {
  return fileName(isProject(work) ? work.name : work.method, "fishwheel.json");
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
      await session.open(work, "opening a file", source);
      if (!isNextStep) session.autosave?.markFiled();
    } catch (cause) {
      throw new Error(`${file.name} was not opened, and nothing was replaced. ${messageOf(cause)}`, { cause });
    }
    session.say(`Opened ${file.name}.`);
  });
}

function sharePanel(view: View, work: Work): Content {
  const { catalogue } = view.session.setup;
  const [parts, method] = [analysesOf(work), isProject(work) ? undefined : work.method];
  const [made, setMade] = view.state<{ of: object[]; text: string; hint: string } | undefined>(
    "shared text",
    undefined,
  );
  const offer = async (text: string, what: string, hint: string): Promise<void> => {
    setMade({ of: parts, text, hint });
    await view.copy(text, what);
  };
  const copyLink = async (): Promise<void> => {
    const local =
      location.protocol === "file:"
        ? " It points at the file on this device, so send others the saved analysis instead."
        : "";
    // On Fishwheel's own pages the fragment says only what is on show.
    const route = hosted || view.host.hasAttribute("owns-address") ? "" : routeOf(location.hash);
    await offer(
      link(await toCode(work, catalogue), placeOnPage(view.host), route),
      "the link",
      `Anyone with the link has the data.${local}`,
    );
  };
  const copyEmbed = async (iframe: boolean): Promise<void> => {
    const code = await toCode(work, catalogue).catch(() => undefined);
    const hints = [
      "Paste this into your page.",
      code ? "" : "The analysis is too large to include, so save it and publish the file under the name shown.",
      scriptUrl ? "" : "Publish Fishwheel's site beside the page.",
    ];
    await offer(
      embedCode({ method, file: savedName(work) }, code, scriptUrl, iframe),
      "the embed code",
      hints.join(" "),
    );
  };
  return html`<div class="card share">
    <p class="muted">
      A link holds the tables and options${method ? "" : " of every step"} after its #, which browsers never send to a
      server.
    </p>
    <div class="row">
      <button @click=${() => view.session.attempt(copyLink)}>Copy link</button>
      <button @click=${() => copyEmbed(false)}>Copy embed code</button>
      <button @click=${() => copyEmbed(true)}>Copy iframe code</button>
    </div>
    ${made?.of.length === parts.length && parts.every((part, at) => part === made.of[at]) ? html`<label class="field"><span>${made.hint}</span><textarea readonly rows="3" .value=${made.text}></textarea></label>` : nothing}
  </div>`;
}
