// Which of a site's calculators an element is, for its autosaves and its share links.
import { routeOf } from "./share.ts";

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
  /** Where the first release kept this calculator's work, if that was elsewhere. It took no notice of queries, routes or shadow roots. */
  former?: string;
}

export function defaultScope(element: Element): Scope {
  const query = new URLSearchParams([...new URLSearchParams(location.search)].filter(([name]) => !TRACKING.test(name)));
  query.sort();
  const [search, route, own] = [String(query), routeOf(location.hash), element.id || placeInRoot(element)];
  const page = location.pathname + (search && `?${search}`) + (/^#!?\/./.test(route) ? route : "");
  const [name, former] = [`${page}#${hostPath(element)}${own}`, `${location.pathname}#${own}`];
  return { name, former: former === name ? undefined : former };
}
