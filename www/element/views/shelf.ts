// The user's projects and recent analyses, and what can be done to a project as a whole.
import { html, nothing, type TemplateResult } from "lit";
import type { Chain } from "../state/chain.ts";
import type { Entry } from "../state/shelf.ts";
import { type Content, fold, paged } from "./parts.ts";
import { type View, whenText } from "./view.ts";

export function duplicate({ session }: View, opening: Chain | Promise<Chain>): Promise<void> {
  return session.attempt(async () => {
    const copy = session.projects.create((await opening).project);
    if (session.chain) await session.showProject(copy, true, session.step?.id);
    session.say(`Made a copy, “${copy.name}”.`);
  });
}

export async function deleteProject({ session }: View, id: string, name = ""): Promise<void> {
  const { shelf } = session.projects;
  await shelf.setDeleted(id, true);
  if (session.chain) session.showDoor();
  session.say(`Deleted “${name}”.`, () => shelf.setDeleted(id, false));
}

export function shelfView(view: View): TemplateResult {
  const { session } = view;
  const { projects } = session;
  const [kept, deleted] = [false, true].map((is) =>
    projects.shelf.entries.filter((entry) => Boolean(entry.deleted) === is),
  );
  const page = paged(view, "shelf", kept?.length ?? 0, 12);
  const action = (label: string, name: string, act: () => Promise<void>): TemplateResult =>
    html`<button class="quiet" aria-label="${label} ${name}" @click=${act}>${label}</button>`;
  const item = ({ id, name, time }: Entry): Content => {
    const method = name === undefined ? session.setup.offered.find((one) => one.name === id) : undefined;
    if (name === undefined && !method) return nothing;
    const open = (): Promise<void> =>
      session.attempt(() => (method ? session.show(method) : session.showProject(projects.open(id))));
    return html`<li class="row spread">
      <span>
        <button class="link" @click=${open}>${name ?? method?.title}</button>
        <span class="muted">${method ? "Analysis" : "Project"}${time ? `, ${whenText(time)}` : ""}</span>
      </span>
      ${name === undefined ? nothing : html`<span class="row tight">${action("Duplicate", name, () => duplicate(view, projects.open(id)))}${action("Delete", name, () => deleteProject(view, id, name))}</span>`}
    </li>`;
  };
  const gone = ({ id, name = "" }: Entry): TemplateResult =>
    html`<li class="row spread">
      <span>${name}</span>${action("Restore", name, () => projects.shelf.setDeleted(id, false))}
    </li>`;
  return html`<section class="card shelf">
    <div class="row spread">
      <h3>Your recent work</h3>
      <button @click=${() => session.open({ name: "", steps: [] }, "")}>New project</button>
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
