// Undo, open, save and share.
import { html, nothing, type TemplateResult } from "lit";
import { fromFileText, refuseIfLarge, toFileText } from "../../core/analysis.ts";
import { core } from "../../core/engine.ts";
import { messageOf } from "../../core/errors.ts";
import { placeOnPage } from "../attributes.ts";
import { download } from "../download.ts";
import { scriptUrl } from "../packed.ts";
import { embedCode, link, toCode } from "../share.ts";
import type { Draft } from "../state/draft.ts";
import { type Content, fileButton } from "./parts.ts";
import { loadTable } from "./table-input.ts";
import type { View } from "./view.ts";

export function toolbar(view: View, draft: Draft): TemplateResult {
  const save = (): void =>
    download(`${draft.method.name}.fishwheel.json`, "application/json", toFileText(draft.analysis, draft.method));
  const travel = (name: string, label: string | undefined, go: () => void): TemplateResult =>
    html`<button aria-disabled=${!label} title=${label ? `${name} ${label}` : nothing} @click=${go}>${name}</button>`;
  const [sharing, setSharing] = view.state("sharing", false);
  return html`<div class="row toolbar">
      ${travel("Undo", draft.undoLabel, () => draft.undo())}${travel("Redo", draft.redoLabel, () => draft.redo())}
      ${fileButton("Open", "a saved analysis", (file) => void openAnalysis(view, file), ".json,application/json")}
      <button @click=${save}>Save</button>
      <button aria-expanded=${sharing} @click=${() => setSharing(!sharing)}>Share</button>
    </div>
    ${sharing ? sharePanel(view, draft) : nothing}`;
}

/** A file dropped on the calculator but not on any one table. */
export async function openFile(view: View, draft: Draft, file: File): Promise<void> {
  const [table, ...others] = draft.method.tables.filter(({ required }) => required);
  if (/\.json$/i.test(file.name)) await openAnalysis(view, file);
  else if (table && others.length === 0) await loadTable(view, draft, table, file);
  else view.session.say("Drop the file on the table that it is for.");
}

function openAnalysis({ session }: View, file: File): Promise<void> {
  return session.attempt(async () => {
    try {
      refuseIfLarge(file.size);
      await session.runtime.module();
      const text = core().decode(new Uint8Array(await file.arrayBuffer()));
      await session.open(fromFileText(text, session.setup.catalogue), "opening a file");
    } catch (cause) {
      throw new Error(`${file.name} was not opened, and nothing was replaced. ${messageOf(cause)}`, { cause });
    }
    session.say(`Opened ${file.name}.`);
  });
}

function sharePanel(view: View, draft: Draft): Content {
  const { analysis, method } = draft;
  const [made, setMade] = view.state<{ of: object; text: string; hint: string } | undefined>("shared text", undefined);
  const offer = async (text: string, what: string, hint: string): Promise<void> => {
    setMade({ of: analysis, text, hint });
    await view.copy(text, what);
  };
  const copyLink = async (): Promise<void> => {
    const local =
      location.protocol === "file:"
        ? " It points at the file on this device, so send others the saved analysis instead."
        : "";
    await offer(
      link(await toCode(analysis, method), placeOnPage(view.host)),
      "the link",
      `Anyone with the link has the data.${local}`,
    );
  };
  const copyEmbed = async (iframe: boolean): Promise<void> => {
    const code = await toCode(analysis, method).catch(() => undefined);
    const hints = [
      "Paste this into your page.",
      code ? "" : "The analysis is too large to include, so save it and publish the file under the name shown.",
      scriptUrl ? "" : "Publish Fishwheel's site beside the page.",
    ];
    await offer(embedCode(method.name, code, scriptUrl, iframe), "the embed code", hints.join(" "));
  };
  return html`<div class="card share">
    <p class="muted">A link holds the tables and options after its #, which browsers never send to a server.</p>
    <div class="row">
      <button @click=${() => view.session.attempt(copyLink)}>Copy link</button>
      <button @click=${() => copyEmbed(false)}>Copy embed code</button>
      <button @click=${() => copyEmbed(true)}>Copy iframe code</button>
    </div>
    ${made?.of === analysis ? html`<label class="field"><span>${made.hint}</span><textarea readonly rows="3" .value=${made.text}></textarea></label>` : nothing}
  </div>`;
}
