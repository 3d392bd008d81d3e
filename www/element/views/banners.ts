// Whose work is on show, and whether it is safe.
import { html, nothing, type TemplateResult } from "lit";
import { isProject, isSameProject } from "../../core/project/project.ts";
import type { Autosave } from "../state/autosave.ts";
import type { Draft } from "../state/draft.ts";
import type { Content } from "./parts.ts";
import { saveFile } from "./sharing.ts";
import { type View, whenText } from "./view.ts";

const DAY_MS = 24 * 3600e3;

/** Until the page is next opened. */
const postponed = new WeakSet<Autosave>();

export function banners(view: View): TemplateResult {
  const { autosave } = view.session;
  const notSaved =
    "This browser's storage is full or blocked, so your latest changes are not saved. The page keeps trying. Leave it open, or use Save to keep them in a file.";
  return html`<div class="banners" aria-live="polite">
    ${sharedLink(view)}${changedPreload(view)}${conflict(view)}${deleted(view)}
    ${autosave?.state === "failed" ? html`<p class="banner warning">${notSaved}</p>` : nothing}
    ${autosave?.problem ? html`<p class="banner warning">${autosave.problem}</p>` : nothing}
  </div>`;
}

function sharedLink({ session }: View): Content {
  if (!session.visit) return nothing;
  return html`<p class="banner">
    <span
      >This ${session.chain ? "project" : "analysis"} came from a
      ${session.visit.preload?.source.trimStart().startsWith("{") ? "file" : "link"}. Your own work is untouched.</span
    >
    <button @click=${() => session.leaveLink(false)}>Back to my work</button>
    ${session.chain && !session.setup.hasDoor ? nothing : html`<button @click=${() => session.leaveLink(true)}>Keep as my work</button>`}
  </p>`;
}

/** A reader must never take their own changes for the numbers that were published. */
function changedPreload({ session }: View): Content {
  const { chain, draft, setup } = session;
  const preloaded = (session.visit?.preload ?? setup.preload)?.work;
  if (!preloaded) return nothing;
  const isChanged = isProject(preloaded)
    ? chain && !isSameProject(chain.project, preloaded, setup.catalogue)
    : draft?.original === preloaded && !draft.matches(preloaded);
  if (!isChanged) return nothing;
  const restore = (): void => session.restore(preloaded, "restoring the original");
  return html`<p class="banner warning">
    <span
      >You have changed this ${chain ? "project" : "analysis"} from the one
      ${session.visit ? "in the link" : "this page provides"}.</span
    >
    <button @click=${restore}>Restore the original</button>
  </p>`;
}

/** Back, a bookmark or another tab may show what has been deleted. */
function deleted({ session }: View): Content {
  const { entry, projects, chain } = session;
  if (!entry?.deleted) return nothing;
  return html`<p class="banner warning">
    <span
      >This ${chain ? "project" : "analysis"} was deleted on ${whenText(entry.deleted)}, and is kept for only 30 days
      from then.</span
    >
    <button @click=${() => projects.shelf.setDeleted(entry.id, false)}>Restore it</button>
  </p>`;
}

export function leftovers({ session }: View, draft: Draft): Content {
  const text = draft.leftoverText;
  if (!text || session.setup.resultsOnly) return nothing;
  const settle = (keep: boolean): void => {
    draft.settleLeftovers(keep);
    session.run();
  };
  return html`<p class="banner warning leftovers">
    <span>${text}</span>
    <button @click=${() => settle(false)}>Remove them</button>
    <button @click=${() => settle(true)}>They belong</button>
  </p>`;
}

/** Safari clears a site's storage after seven days of use without a visit, which is usual in a field camp. */
export function reminder(view: View): Content {
  const { autosave, chain } = view.session;
  if (!autosave || ["idle", "failed"].includes(autosave.state) || postponed.has(autosave)) return nothing;
  const { filed, isPersistent } = autosave;
  if (filed && (isPersistent !== false || filed > Date.now() - DAY_MS)) return nothing;
  const postpone = (): void => {
    postponed.add(autosave);
    view.host.requestUpdate();
  };
  const history = filed ? `was last saved to a file on ${whenText(filed)}` : "has never been saved to a file";
  const risk = "The browser has not agreed to keep it for good, and may clear it after a week without a visit.";
  return html`<p class="banner reminder">
    <span>This ${chain ? "project" : "work"} ${history}. ${isPersistent === false ? risk : nothing}</span>
    <button @click=${() => saveFile(view)}>Save to a file</button>
    <button class="quiet" @click=${postpone}>Not now</button>
  </p>`;
}

function conflict({ session, host }: View): Content {
  const { autosave, work } = session;
  if (!autosave?.conflict || !work) return nothing;
  const keepMine = (): void => {
    autosave.settle();
    autosave.save(work);
    host.requestUpdate();
  };
  const takeTheirs = (): Promise<void> =>
    session.attempt(() => session.restore(autosave.read(autosave.settle()), "taking the other tab's work"));
  return html`<p class="banner warning">
    <span
      >Another tab has saved different inputs for this ${session.chain ? "project" : "method"}, which clash with changes
      here that were not yet saved. Choose which to go on with. The other stays under Earlier versions.</span
    >
    <button @click=${keepMine}>Keep this tab's</button>
    <button @click=${takeTheirs}>Use the other tab's</button>
  </p>`;
}
