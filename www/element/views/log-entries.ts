// A log's latest entries and those of one day, each of which can be corrected or deleted.
import { html, nothing, type TemplateResult } from "lit";
import type { Entry, Log } from "../../core/log.ts";
import { type Content, fold, once } from "./parts.ts";
import type { View } from "./view.ts";

const LATEST_SHOWN = 3;
const TOLD = ["date", "shift", "hour", "bank", "stream", "species"];

interface Handling {
  /** The date in the form. */
  day: string | undefined;
  isUnsaved: (entry: Entry) => boolean;
  edit: (entry: Entry) => void;
  remove: (entry: Entry) => void;
}

export function told(log: Log, entry: Entry): string {
  const place = log.fields.filter((name) => TOLD.includes(name)).map((name) => entry[name]?.trim());
  return `${place.join(", ")}: ${entry[log.count] || "missed"}`;
}

export function entriesView(view: View, log: Log, { day, isUnsaved, edit, remove }: Handling): Content {
  const { entries } = log;
  const action = (label: string, entry: Entry, act: Handling["edit"]): TemplateResult =>
    html`<button type="button" class="quiet" aria-label="${label} ${told(log, entry)}" @click=${once(() => act(entry))}>
      ${label}
    </button>`;
  const item = (entry: Entry): TemplateResult =>
    html`<li class="row">
      <span class="entry">${told(log, entry)}${isUnsaved(entry) ? html` <strong>(unsaved)</strong>` : nothing}</span>
      ${action("Edit", entry, edit)}${action("Delete", entry, remove)}
    </li>`;
  const list = (label: string, some: Entry[]): TemplateResult =>
    html`<ul aria-label=${label}>
      ${some.toReversed().map(item)}
    </ul>`;
  const latest = entries.filter((one, at) => at >= entries.length - LATEST_SHOWN || isUnsaved(one));
  const date = entries.some((one) => one.date === day) ? day : entries.at(-1)?.date;
  const rest = entries.filter((one) => one.date === date && !latest.includes(one));
  const title = `${rest.length} more of ${date ?? ""}`;
  return [
    list("The latest entries", latest),
    rest.length > 0 ? fold(view, "day's entries", title, false, () => list(title, rest)) : nothing,
  ];
}
