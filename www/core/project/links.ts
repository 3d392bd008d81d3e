// Keeping a step's tables and options true to the hand-offs that they are linked to.
import type { Handoff, Method, OptionValue, Report } from "../../api/types.ts";
import { type Analysis, type Link, optionText, type TableInput, textTables, withTables } from "../analysis.ts";
import { type Cells, readCells, writeCells } from "../cells.ts";
import { namesPlaces } from "../settings.ts";
import { merge } from "./merge.ts";

/** An earlier step as a later one sees it. With no `report`, `failed` says whether one is still to come. */
export interface Source {
  /** As in "step 2". */
  name: string;
  report?: Report;
  failed: boolean;
}

/** Why a step cannot be run. */
export interface Hold {
  message: string;
  /** It ends without the user's doing anything but run the earlier step. */
  isWaiting?: boolean;
  /** The link that removing would end it. */
  link?: Link;
  /** What to take in place of the user's own edits. */
  handoff?: Handoff;
}

export function newLink(from: string, { handoffs }: Report, handoff: Handoff): Link {
  return { from, label: handoff.label, sole: handoffs.filter(({ method }) => method === handoff.method).length === 1 };
}

/** Takes a hand-off whole, over any tables and links in its way. */
export function linked(analysis: Analysis, link: Link, { tables, options, merge }: Handoff): Analysis {
  const cleared = merge ? {} : Object.fromEntries(Object.keys(analysis.tables).map((name) => [name, undefined]));
  const dropped = Object.fromEntries(Object.keys(link.handed?.tables ?? {}).map((name) => [name, undefined]));
  const next = withTables(analysis, { ...cleared, ...dropped, ...textTables(tables) });
  const stays = (other: Link): boolean =>
    merge && other !== link && !Object.keys(other.handed?.tables ?? {}).some((name) => name in tables);
  const links = [...(analysis.links ?? []).filter(stays), { ...link, handed: { tables, options } }];
  return { ...next, options: { ...next.options, ...options }, links };
}

export function unlinked(analysis: Analysis, goes: (link: Link) => boolean): Analysis {
  return analysis.links?.some(goes) ? { ...analysis, links: analysis.links.filter((link) => !goes(link)) } : analysis;
}

/** The analysis as its sources now make it, which is the same object if they have not changed. */
export function follow(
  given: Analysis,
  method: Method,
  sourceOf: (id: string) => Source,
): { analysis: Analysis; hold?: Hold } {
  let analysis = given;
  for (const link of given.links ?? []) {
    const held = (message: string, more?: Partial<Hold>): ReturnType<typeof follow> => ({
      analysis,
      hold: { message, ...more },
    });
    const { name, report, failed } = sourceOf(link.from);
    if (!report)
      return held(`This step waits for ${name}${failed ? ", which has no result" : ""}.`, { isWaiting: !failed });
    // This step would show the same guess with no mark on it.
    if (report.provisional) return held(`This step waits for the open question in ${name} to be answered.`);
    const handoff = handoffOf(link, report, method);
    if (!handoff) return held(`This step is linked to “${link.label}”, which ${name} no longer offers.`, { link });
    const next = updated(analysis, method, link, handoff);
    if (typeof next === "string")
      return held(`The result of ${name} has changed, and clashes with your own changes to ${next}.`, {
        link,
        handoff,
      });
    analysis = next;
  }
  return { analysis };
}

export function handoffOf({ label, sole }: Link, { handoffs }: Report, method: Method): Handoff | undefined {
  const offered = handoffs.filter((handoff) => handoff.method === method.name);
  // A label may name a year or a stock, so it may change. That is safe only where there was never a choice.
  return offered.find((handoff) => handoff.label === label) ?? (sole && offered.length === 1 ? offered[0] : undefined);
}

/** Gives what clashes, where the hand-off and the user have both changed one thing. */
function updated(analysis: Analysis, method: Method, link: Link, { tables, options }: Handoff): Analysis | string {
  const [base, handed] = [link.handed ?? { tables: {}, options: {} }, { tables, options }];
  if (link.handed && JSON.stringify(base) === JSON.stringify(handed)) return analysis;
  let next: Analysis = { ...analysis, links: analysis.links?.map((one) => (one === link ? { ...link, handed } : one)) };
  for (const { name, title } of method.tables) {
    const [before, after] = [base.tables[name], tables[name]];
    if (before === after || after === analysis.tables[name]?.data) continue;
    const table = updatedTable(analysis, name, before, after);
    if (table === "clash") return `the table “${title}”`;
    next = table ? { ...next, tables: { ...next.tables, [name]: table } } : withTables(next, { [name]: undefined });
  }
  const own: Record<string, OptionValue> = { ...next.options };
  for (const name of Object.keys({ ...base.options, ...options })) {
    const [before, after, mine] = [base.options, options, own].map((from) => optionText(method, from, name));
    if (before === after || after === mine) continue;
    if (before !== mine) return `the option ${name}`;
    own[name] = options[name] ?? null;
  }
  return { ...next, options: Object.fromEntries(Object.entries(own).filter(([, value]) => value !== null)) };
}

function updatedTable(
  analysis: Analysis,
  name: string,
  before?: string,
  after?: string,
): TableInput | undefined | "clash" {
  const own = analysis.tables[name];
  const [isEdited, hasPlaces] = [own?.data !== before, namesPlaces(analysis, name)];
  if (!isEdited && (!hasPlaces || before === undefined || after === undefined))
    return after === undefined ? undefined : { data: after };
  if (!own || before === undefined || after === undefined) return "clash";
  const [base, theirs, mine] = [before, after, undefined].map((data) => readCells(analysis, name, data));
  const merged = base && theirs && mine && (isEdited ? merge(base, theirs, mine) : theirs);
  // A setting that names a row or column by its number must go on naming the same one.
  if (!merged || (hasPlaces && !(mine && startsWith(merged, mine)))) return "clash";
  return isEdited ? writeCells(merged) : { data: after };
}

function startsWith(longer: Cells, shorter: Cells): boolean {
  const labels = (row: string[] = []): string => String([row[0], ...row.filter((cell) => /\p{L}/u.test(cell))]);
  return (
    shorter.names.every((name, at) => name === longer.names[at]) &&
    shorter.rows.every((row, at) => labels(row) === labels(longer.rows[at]))
  );
}
