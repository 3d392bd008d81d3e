// Keeping a step's tables and options true to the hand-offs that they are linked to.
import type { Handoff, Method, OptionValue, Report } from "../../api/types.ts";
import { type Analysis, givenText, type Link, optionText, withOptions, withTables } from "../analysis.ts";
import type { Records } from "../engine.ts";
import { exampleTables } from "../example.ts";
import { movedSettings, namesPlaces } from "../settings.ts";
import { headed, matched, readHanded, readRecords } from "./matching.ts";
import { type Clash, type Decisions, merge } from "./merge.ts";

const MOST_NAMED = 3;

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
  /** What is waiting to come in, and where it clashes with the user's own edits. */
  handoff?: Handoff;
  clashes?: Clash[];
}

export function newLink(from: string, { handoffs }: Report, handoff: Handoff): Link {
  return { from, label: handoff.label, sole: handoffs.filter(({ method }) => method === handoff.method).length === 1 };
}

/** Adds a link, in place of any that supplied the same tables. The user's own tables stay, and an example's go. */
export function linked(analysis: Analysis, method: Method, link: Link, handoff: Handoff): Analysis {
  const isExample = analysis.example !== undefined && !analysis.mixed && !handoff.merge;
  const given = exampleTables(analysis, method).filter(({ name }) => !handoff.merge || name in handoff.tables);
  const isReplaced = ({ handed }: Link): boolean =>
    Object.keys(handed?.tables ?? {}).some((name) => name in handoff.tables);
  const replaced =
    analysis.links?.filter(isReplaced).flatMap(({ handed }) => Object.entries(handed?.tables ?? {})) ?? [];
  const asHanded = replaced.filter(([name, data]) => analysis.tables[name]?.data === data).map(([name]) => name);
  const cleared = Object.fromEntries([...given.map(({ name }) => name), ...asHanded].map((name) => [name, undefined]));
  const own = withTables(isExample && given.length > 0 ? { ...analysis, options: {} } : analysis, cleared);
  const next = { ...own, links: [...(analysis.links ?? []).filter((other) => !isReplaced(other)), link] };
  const { analysis: merged, clashes } = updated(next, method, link, handoff);
  return clashes.length > 0 ? next : merged;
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
    const { analysis: next, clashes } = remembered(analysis, method, link, handoff);
    if (clashes.length > 0) {
      const places = clashes.slice(0, MOST_NAMED).map(({ place }) => place);
      const more = clashes.length > MOST_NAMED ? `, and ${clashes.length - MOST_NAMED} more` : "";
      const message = `The new result of ${name} clashes with what this step has for ${places.join(", ")}${more}.`;
      return held(message, { link, handoff, clashes });
    }
    analysis = next;
  }
  return { analysis };
}

export function handoffOf({ label, sole }: Link, { handoffs }: Report, method: Method): Handoff | undefined {
  const offered = handoffs.filter((handoff) => handoff.method === method.name);
  // A label may name a year or a stock, so it may change. That is safe only where there was never a choice.
  return offered.find((handoff) => handoff.label === label) ?? (sole && offered.length === 1 ? offered[0] : undefined);
}

interface Updated {
  /** Where there is a clash, it holds what the user had. */
  analysis: Analysis;
  clashes: Clash[];
}

const updates = new WeakMap<Analysis, Updated & { link: Link; handoff: Handoff }>();

/** A step that is held up is looked at again with every change anywhere in the project. */
function remembered(analysis: Analysis, method: Method, link: Link, handoff: Handoff): Updated {
  const known = updates.get(analysis);
  if (known?.link === link && known.handoff === handoff) return known;
  const made = updated(analysis, method, link, handoff);
  updates.set(analysis, { ...made, link, handoff });
  return made;
}

/** The analysis once the user has decided every clash. Any that only their decisions bring to light keep what they have. */
export function settled(
  analysis: Analysis,
  method: Method,
  link: Link,
  handoff: Handoff,
  decisions: Decisions,
): Analysis {
  return updated(analysis, method, link, handoff, decisions).analysis;
}

/** Brings in what the hand-off has changed. Only the cells and options that it has changed are touched. */
function updated(
  analysis: Analysis,
  method: Method,
  link: Link,
  { tables, options }: Handoff,
  decisions: Decisions = new Map(),
): Updated {
  const [base, handed] = [link.handed ?? { tables: {}, options: {} }, { tables, options }];
  if (link.handed && JSON.stringify(base) === JSON.stringify(handed)) return { analysis, clashes: [] };
  let next: Analysis = { ...analysis, links: analysis.links?.map((one) => (one === link ? { ...link, handed } : one)) };
  const clashes: Clash[] = [];
  const takes = (place: string, [before = "", mine = "", theirs = ""]: string[], canTake = true): boolean => {
    const id = JSON.stringify([place, mine, theirs]);
    const decision = decisions.get(id);
    if (decision === undefined || (decision && !canTake)) clashes.push({ id, place, before, mine, theirs, canTake });
    return canTake && decision === true;
  };
  for (const { name, title } of method.tables) {
    const [before, after, own] = [base.tables[name], tables[name], analysis.tables[name]?.data];
    if (before === after || after === own) continue;
    const read = (from: typeof base): Records | undefined => readHanded(method.name, from, name);
    const whole = (canTake: boolean): boolean => {
      const said = [before, own, after].map((data, at) =>
        data ? (["a table", "your table", "a new table"][at] ?? "") : "",
      );
      return takes(`the table “${title}”`, said, canTake);
    };
    if (own === before || own === undefined || after === undefined) {
      if (own !== before && !whole(true)) continue;
      if (after === undefined) next = withTables(next, { [name]: undefined });
      else {
        const moved = own !== undefined && namesPlaces(next, name) ? carried(next, name, read(base), read(handed)) : {};
        if (!moved) whole(false);
        else next = { ...withOptions(next, moved), tables: { ...next.tables, [name]: { data: after } } };
      }
      continue;
    }
    const theirs = read(handed);
    const merged = theirs && merge(next, name, [read(base), theirs], decisions);
    if (!merged) whole(false);
    else next = { ...withOptions(next, merged.settings), tables: { ...next.tables, [name]: merged.table } };
    clashes.push(...(merged?.clashes ?? []));
  }
  for (const name of Object.keys({ ...base.options, ...options })) {
    const [before, mine, after] = [base.options, next.options, options].map((from) => optionText(method, from, name));
    if (givenText(base.options, name) === givenText(options, name) || namesAnother(next, name)) continue;
    if (before === after && before !== mine) continue;
    if (before === mine || after === mine || takes(`the option ${name}`, [before ?? "", mine ?? "", after ?? ""]))
      next = withOptions(next, { [name]: options[name] ?? null });
  }
  return { analysis: next, clashes };
}

/** Whether a handed setting is of a column that the user's table calls something else. */
function namesAnother(analysis: Analysis, option: string): boolean {
  const [, table, header = ""] = /^(\w+)\.column\.(.+)/.exec(option) ?? [];
  return table !== undefined && !headed(readRecords(analysis, table), header);
}

/** The user's settings that name rows and columns by number, moved to where a new version of the table has them. */
function carried(
  analysis: Analysis,
  table: string,
  base: Records | undefined,
  theirs: Records | undefined,
): Record<string, OptionValue> | undefined {
  const matching = base && theirs && matched(base, base, theirs);
  if (!base || !theirs || !matching) return undefined;
  const rowOf = ({ columns }: Records, record = -1): number => columns[0]?.cells[record]?.[0] ?? -1;
  const rows = new Map(
    [...matching.baseRows].map(([label, [was]]) => [rowOf(base, was), rowOf(theirs, matching.myRows.get(label)?.[0])]),
  );
  const found = (place: number | undefined): number | undefined => (place === -1 ? undefined : place);
  const column = (at: number): number | undefined =>
    found(theirs.preview.columns.findIndex(({ header }) => header === base.preview.columns[at]?.header));
  return movedSettings(analysis, table, rows.size + 1, (row) => found(rows.get(row) ?? row), column);
}
