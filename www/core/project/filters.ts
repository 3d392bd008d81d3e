// What the user's filters, and the rows that they have left out, mean for a table that is handed on.
import type { OptionValue } from "../../api/types.ts";
import { type Analysis, withOptions } from "../analysis.ts";
import type { Records, Traced } from "../engine.ts";
import type { Place } from "../grid.ts";
import { matched, plain, readHanded, readRecords } from "./matching.ts";

type Reads = (place: Place | undefined) => boolean;

export interface Filtering {
  /** The user's table as it is read. */
  used: Records | undefined;
  /** With the rows and years that are left out, since they may be taken back in. Another stock's rows are not in it. */
  keptUp: Records | undefined;
  /** The settings that choose rows by something that is not handed on, such as a stock. */
  others: string[];
  readsMine: Reads;
  /** Whether a handed cell would be read. */
  readsTheirs: Reads;
}

export function filtering(analysis: Analysis, table: string, base: Records | undefined, theirs: Records): Filtering {
  const filters = Object.keys(analysis.options).filter((option) => option.startsWith(`${table}.where.`));
  const used = readRecords(analysis, table);
  const without = (some: string[]): Records | undefined => {
    const given = [...some, `${table}.skip_rows`].filter((option) => option in analysis.options);
    const cleared = Object.fromEntries(given.map((option) => [option, null]));
    return given.length > 0 ? readRecords(withOptions(analysis, cleared), table) : used;
  };
  const all = without(filters);
  const whole = all && matched(base, theirs, all);
  const [options, others]: [Record<string, OptionValue>, string[]] = [{}, []];
  for (const option of filters) {
    const column = filtered(all, option);
    const header = whole?.key.find((header) => whole.columns.get(header) === column);
    if (column && !header) others.push(option);
    else options[header ? `${table}.where.${header}` : option] = analysis.options[option] ?? null;
  }
  const handed = { tables: { [table]: theirs.preview.grid }, options };
  return {
    used,
    keptUp: others.length > 0 ? without(filters.filter((option) => !others.includes(option))) : all,
    others,
    readsMine: reads(used),
    readsTheirs: reads(others.length < filters.length ? readHanded(analysis.method, handed, table) : undefined),
  };
}

/** The column that a `where` setting names. */
export function filtered(version: Records | undefined, option: string): Traced | undefined {
  const named = plain(option.replace(/^\w+\.where\./, ""));
  return version?.columns.find(({ header, name, cells: [first] }) =>
    [plain(header), plain(name), first && String(first[1] + 1)].includes(named),
  );
}

/** What cannot be told counts as read. */
function reads(version: Records | undefined): Reads {
  const places = new Set(version?.columns.flatMap(({ cells }) => cells.map(String)));
  return (place) => !version || !place || places.has(String(place));
}
