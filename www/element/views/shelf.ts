// The user's projects and recent analyses, and what can be done to a project as a whole.
import { html, nothing, type TemplateResult } from "lit";
import type { Method } from "../../api/types.ts";
import type { Chain } from "../state/chain.ts";
import type { Entry } from "../state/shelf.ts";
import { parts } from "../state/workspaces.ts";
import { type Content, fold, once, paged } from "./parts.ts";
import { type View, whenText } from "./view.ts";

/** Surveys may be a fortnight apart. */
const RUNNING_DAYS = 21;

export function duplicate({ session }: View, opening: Chain | Promise<Chain>): Promise<void> {
  return session.attempt(async () => {
    const copy = session.projects.create((await opening).project);
    if (session.chain) await session.showProject(copy, true, session.step?.id);
    session.say(`Made a copy, “${copy.name}”.`);
  });
}

export function deleteWork({ session }: View, id: string, name = ""): void {
  const { shelf } = session.projects;
  void shelf.setDeleted(id, true);
  if (session.chain) session.showDoor();
  session.say(`Deleted “${name}”.`, () => shelf.setDeleted(id, false));
}

/** A crew opens the page every hour for one thing, which the list of recent work has far below. */
export function runningLog({ session }: View): Content {
  const since = Date.now() - RUNNING_DAYS * 86_400_000;
  for (const { id, source, time, deleted } of session.projects.shelf.entries) {
    const { method: name, workspace } = parts(id);
    const method = session.setup.offered.find(
      (one) => one.name === name && one.tables.some(({ logs }) => logs.length > 0),
    );
    if (!method || deleted || time < since) continue;
    return html`<p class="banner running-log">
      <span><strong>${method.title}</strong> ${[source, whenText(time)].filter(Boolean).join(", ")}</span>
      <button class="primary" @click=${() => session.attempt(() => session.showListed(method, workspace))}>
        Go on counting
      </button>
    </p>`;
  }
  return nothing;
}

export function shelfView(view: View): TemplateResult {
  const { session } = view;
  const { projects } = session;
  const [kept, deleted] = [false, true].map((is) =>
    projects.shelf.entries.filter((entry) => Boolean(entry.deleted) === is),
  );
  const page = paged(view, "shelf", kept?.length ?? 0, 12);
  const action = (label: string, name: string, act: () => unknown): TemplateResult =>
    html`<button class="quiet" aria-label="${label} ${name}" @click=${once(act)}>${label}</button>`;
  const methodOf = (id: string): Method | undefined =>
    session.setup.offered.find(({ name }) => name === parts(id).method);
  const item = ({ id, name, source, time }: Entry, at: number): Content => {
    const [method, { workspace }] = [name === undefined ? methodOf(id) : undefined, parts(id)];
    if (name === undefined && !method) return nothing;
    const open = (): Promise<void> =>
      session.attempt(() => (method ? session.showListed(method, workspace) : session.showProject(projects.open(id))));
    const remove = (): void => deleteWork(view, id, name ?? method?.title);
    const about = [method ? (source ?? "Analysis") : `Project${source ? `. ${source}` : ""}`, time && whenText(time)];
    const actions =
      name !== undefined
        ? [action("Duplicate", name, () => duplicate(view, projects.open(id))), action("Delete", name, remove)]
        : workspace &&
          html`<button class="quiet" aria-describedby="entry-${at}" @click=${once(remove)}>Delete</button>`;
    return html`<li class="row spread">
      <span id="entry-${at}">
        <button class="link" @click=${open}>${name ?? method?.title}</button>
        <span class="muted">${about.filter(Boolean).join(", ")}</span>
      </span>
      <span class="row tight">${actions}</span>
    </li>`;
  };
  const gone = ({
    id,
    source,
    name = [methodOf(id)?.title, source].filter(Boolean).join(", "),
  }: Entry): TemplateResult =>
    html`<li class="row spread">
      <span>${name}</span>${action("Restore", name, () => projects.shelf.setDeleted(id, false))}
    </li>`;
  const begin = (): Promise<void> => {
    // The table last pasted was another stock's.
    session.intake.clear();
    return session.open({ name: "", steps: [] }, "");
  };
  return html`<section class="card shelf">
    <div class="row spread">
      <h3>Your recent work</h3>
      <button @click=${once(begin)}>New project</button>
    </div>
    ${
      kept?.length
        ? html`<ul>
            ${kept.slice(page.from, page.to).map(item)}
          </ul>`
        : html`<p class="muted">
            What you work on is kept on this device, and listed here. A project keeps one stock's analyses together,
            linked.
          </p>`
    }
    ${page.controls}
    ${
      deleted?.length
        ? fold(
            view,
            "deleted",
            "Deleted in the last 30 days",
            false,
            () =>
              html`<ul>
                ${deleted.map(gone)}
              </ul>`,
          )
        : nothing
    }
  </section>`;
}
