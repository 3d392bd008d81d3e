// Which of a site's calculators an element is, for its autosaves and its share links.
import { routeOf } from "./share.ts";
import type { Former } from "./state/store.ts";

/** These say how a reader came to a page, and not which page it is. */
const TRACKING = /^(utm_|mc_|_g[al]$|_hs)|clid$/;

/** Among those of its kind in its own document or shadow root, counted from 0. */
export function placeInRoot(element: Element): number {
  return Math.max(
    [...(element.getRootNode() as ParentNode).querySelectorAll(CSS.escape(element.localName))].indexOf(element),
    0,
  );
}

/** The shadow hosts around it, outermost first. */
export function hostPath(element: Element): string {
  const root = element.getRootNode();
  if (!(root instanceof ShadowRoot)) return "";
  return `${hostPath(root.host)}${root.host.id || `${root.host.localName}.${placeInRoot(root.host)}`}/`;
}

export function placeOnPage(element: Element): string {
  return hostPath(element) + placeInRoot(element);
}

export interface Scope {
  name: string;
  /** Where earlier releases kept this calculator's work, if that was elsewhere, the latest first. */
  formers: Former[];
}

export function within({ name, formers }: Scope, part: string): Scope {
  return { name: `${name}|${part}`, formers: formers.map((former) => ({ ...former, name: `${former.name}|${part}` })) };
}

function pageOf({ pathname, search, hash }: Location): string {
  const query = new URLSearchParams([...new URLSearchParams(search)].filter(([name]) => !TRACKING.test(name)));
  query.sort();
  const [asked, route] = [String(query), routeOf(hash)];
  return pathname + (asked && `?${asked}`) + (/^#!?\/./.test(route) ? route : "");
}

/** Which frame of which page this is. A page of another origin tells only the order of its frames. */
function framePath(frame: Window): string {
  const { parent } = frame;
  if (parent === frame) return "";
  const place = Array.from({ length: parent.length }, (_, at) => parent[at]).indexOf(frame);
  const owner = frame === window || isOfThisOrigin(frame) ? frame.frameElement : null;
  return `${framePath(parent)}@${owner ? pageOf(parent.location) : ""}#${owner?.id || place}`;
}

function isOfThisOrigin(frame: Window): boolean {
  try {
    return frame.origin === origin;
  } catch {
    return false;
  }
}

/** The first release took no notice of queries, routes or shadow roots, and the second none of frames. */
export function defaultScope(element: Element, isOwnPage: boolean): Scope {
  const own = element.id || placeInRoot(element);
  const [first, second] = [`${location.pathname}#${own}`, `${pageOf(location)}#${hostPath(element)}${own}`];
  const name = second + (isOwnPage ? "" : framePath(window));
  const formers = [
    { name: second, isShared: false },
    { name: first, isShared: true },
  ];
  return { name, formers: formers.filter((former) => former.name !== name) };
}
