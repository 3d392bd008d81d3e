// Save and Share: what goes into a file, a link or an embed code, and what stays on the device.
import { html, nothing, type TemplateResult } from "lit";
import { hosted } from "#bundled";
import { messageOf } from "../../core/errors.ts";
import { fileName } from "../../core/export.ts";
import { type Extent, mayHoldMore, type Outgoing } from "../../core/outgoing.ts";
import { analysesOf, isProject, toFileText, type Work } from "../../core/project/project.ts";
import { aside } from "../../worker/client.ts";
import { download } from "../download.ts";
import { scriptUrl } from "../packed.ts";
import { placeOnPage } from "../place.ts";
import { embedCode, link, routeOf, toCode } from "../share.ts";
import type { Session } from "../state/session.ts";
import type { Content } from "./parts.ts";
import type { View } from "./view.ts";

/** Long enough that typing with the panel open does not start a worker for each key. */
const PAUSE_MS = 200;

/** The cut of the work as it stood, which is made once for the panel and all its buttons. */
interface Preparing {
  of: unknown[];
  cut: Promise<Outgoing>;
  accounts?: Outgoing["accounts"];
  problem?: string;
  offered?: { text: string; hint: string };
}

const preparing = new WeakMap<View, Preparing>();

function outgoing({ runtime, setup }: Session, work: Work, extent: Extent, held?: string[]): Promise<Outgoing> {
  const methods = setup.catalogue.filter(({ name }) => analysesOf(work).some(({ method }) => method === name));
  return aside(runtime, "outgoing", [work, methods, extent, held]);
}

export function saveFile({ session }: View): Promise<void> {
  const { work, setup, autosave } = session;
  return session.attempt(async () => {
    if (!work) return;
    const made = mayHoldMore(work) ? await outgoing(session, work, "grid") : { work, accounts: [] };
    download(savedName(work), "application/json", toFileText(made.work, setup.catalogue));
    autosave?.markFiled();
    const left = made.accounts.flatMap(({ title, stays }) => (stays ? `Not saved of ${title}: ${stays}` : []));
    if (left.length > 0) session.say(["The file holds the tables as the grid shows them.", ...left].join(" "));
  });
}

function savedName(work: Work): string {
  return fileName(isProject(work) ? work.name : work.method, "fishwheel.json");
}

function prepared(view: View, work: Work): Preparing {
  const held = view.session.chain?.steps.flatMap(({ id, hold }) => (hold ? id : []));
  const [of, known] = [[...analysesOf(work), isProject(work) && work.name, String(held)], preparing.get(view)];
  if (known?.of.length === of.length && of.every((part, at) => part === known.of[at])) return known;
  const cut = async (): Promise<Outgoing> => {
    await new Promise((resolve) => setTimeout(resolve, known ? PAUSE_MS : 0));
    const latest = preparing.get(view) ?? next;
    return latest === next ? outgoing(view.session, work, "read", held) : latest.cut;
  };
  const next: Preparing = { of, cut: cut() };
  preparing.set(view, next);
  void next.cut
    .then(
      ({ accounts }) => (next.accounts = accounts),
      (error: unknown) => (next.problem = messageOf(error)),
    )
    .then(() => view.host.requestUpdate());
  return next;
}

function whatGoes(view: View, { accounts, problem }: Preparing): Content {
  const again = (): void => {
    preparing.delete(view);
    view.host.requestUpdate();
  };
  if (problem)
    return html`<p class="banner error"><span>${problem}</span><button @click=${again}>Try again</button></p>`;
  if (!accounts) return html`<p class="muted">Working out what is shared…</p>`;
  const item = ({ title, goes, stays }: Outgoing["accounts"][number]): TemplateResult =>
    html`<li><strong>${title}.</strong> Shared: ${goes}${stays ? html`<br />Not shared: ${stays}` : nothing}</li>`;
  return accounts.length > 0
    ? html`<ul class="goes" aria-label="What is shared">
        ${accounts.map(item)}
      </ul>`
    : nothing;
}

export function sharePanel(view: View, work: Work): Content {
  const { session, host } = view;
  const [made, method] = [prepared(view, work), isProject(work) ? undefined : work.method];
  const offer = async (text: string, what: string, hint: string): Promise<void> => {
    made.offered = { text, hint };
    await view.copy(text, what);
  };
  const copyLink = async (): Promise<void> => {
    const local =
      location.protocol === "file:"
        ? " It points at the file on this device, so send others the saved analysis instead."
        : "";
    // On Fishwheel's own pages the fragment says only what is on show.
    const route = hosted || host.hasAttribute("owns-address") ? "" : routeOf(location.hash);
    const code = await toCode((await made.cut).work, session.setup.catalogue);
    await offer(link(code, placeOnPage(host), route), "the link", `Send this link.${local}`);
  };
  const copyEmbed = async (iframe: boolean): Promise<void> => {
    const [{ work: cut }, file] = [await made.cut, savedName(work)];
    const code = await toCode(cut, session.setup.catalogue).catch(() => undefined);
    // A file from Save would publish the columns and rows that are not read.
    if (!code) download(file, "application/json", toFileText(cut, session.setup.catalogue));
    const hints = [
      "Paste this into your page.",
      code
        ? ""
        : `The analysis is too large to include, so it has been downloaded as ${file}. Publish that beside the page.`,
      scriptUrl ? "" : "Publish Fishwheel's site beside the page.",
    ];
    await offer(embedCode({ method, file }, code, scriptUrl, iframe), "the embed code", hints.join(" "));
  };
  const button = (label: string, act: () => Promise<void>): TemplateResult =>
    html`<button @click=${() => session.attempt(act)}>${label}</button>`;
  return html`<div class="card share">
    <p>
      <strong>Anyone with the link has the data.</strong> The link itself holds the options and the cells that are read.
      Nothing is uploaded.
    </p>
    <div role="status">${whatGoes(view, made)}</div>
    <div class="row">
      ${button("Copy link", copyLink)}${button("Copy embed code", () => copyEmbed(false))}${button("Copy iframe code", () => copyEmbed(true))}
    </div>
    ${made.offered ? html`<label class="field"><span>${made.offered.hint}</span><textarea readonly rows="3" .value=${made.offered.text}></textarea></label>` : nothing}
  </div>`;
}
