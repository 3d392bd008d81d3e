// The address and the title of the page, kept true to what is on show, and the other way about.
import { codeInAddress, fromCode, routeOf, withFragment } from "./share.ts";
import type { Session } from "./state/session.ts";

interface Where {
  /** Which of the page's calculators this is. */
  place: string;
  /** The code that the element's own attribute holds. */
  own?: string;
}

/** Opens the link, project or method that the address names, and says whether anything is then on show. */
export async function followAddress(session: Session, { place, own }: Where): Promise<boolean> {
  const { catalogue, offered, hasDoor, resultsOnly } = session.setup;
  if (resultsOnly) return false;
  const [source, fragment] = [codeInAddress(place), new URLSearchParams(location.hash.slice(1))];
  const [project, work] = [fragment.get("project"), fragment.get("work")];
  const named = offered.find(({ name }) => `#${name}` === location.hash.replace(/&work=.*/, ""));
  if (source !== undefined && source !== own) {
    await session.attempt(async () =>
      session.openLink({ source, work: await fromCode(source, catalogue) }, fragment.get("show") ?? undefined),
    );
  } else if (hasDoor && named) {
    await session.attempt(() => session.showListed(named, work ?? undefined, false));
  } else if (hasDoor && project) {
    const opening = session.chain?.id === project ? session.chain : session.projects.open(project);
    await session.attempt(() => session.showProject(opening, false, fragment.get("step") ?? undefined));
  } else if (hasDoor) session.showDoor(false);
  if (hasDoor && (project ?? work ?? source) !== undefined && !session.draft && !session.isAtDoor)
    session.showDoor(false);
  return session.draft !== undefined || session.isAtDoor;
}

export function nameInAddress(
  { setup, chain, step, draft, visit, workspace }: Session,
  chosen: boolean,
  { place, own }: Where,
): void {
  if (setup.hasDoor) document.title = [draft?.method.title, chain?.name, "Fishwheel"].filter(Boolean).join(" · ");
  if (!chosen || (visit && !setup.hasDoor)) return;
  const inProject =
    chain?.id && `project=${encodeURIComponent(chain.id)}${step ? `&step=${encodeURIComponent(step.id)}` : ""}`;
  const inLink =
    visit &&
    `${location.hash.slice(1).replace(/&show=.*/, "")}&show=${encodeURIComponent(step?.id ?? draft?.method.name ?? "")}`;
  const fragment = inLink ?? inProject ?? (draft?.method.name ?? "") + (workspace?.id ? `&work=${workspace.id}` : "");
  // A link that has been left must not open again on reload.
  if (setup.hasDoor && location.hash.slice(1) !== fragment) history.pushState(null, "", withFragment(`#${fragment}`));
  else if (!visit && ![undefined, own].includes(codeInAddress(place)))
    history.replaceState(history.state, "", withFragment(routeOf(location.hash)));
}
