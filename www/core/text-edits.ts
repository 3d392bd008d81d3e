// Keeping the settings that name a row or a column by its number on the same one, as a table's text is typed in.
import type { OptionValue } from "../api/types.ts";
import { type Analysis, type TableInput, toRequest } from "./analysis.ts";
import { preview } from "./engine.ts";
import { Grid } from "./grid.ts";
import { isAcross, movedSettings, namesPlaces, placeSettings } from "./settings.ts";

/** The rows of a table, or its headers, and where some of them have got to. */
class Tracked {
  constructor(
    private readonly items: string[],
    /** By its first place. It keeps its text while it is cut out, so that it is found where it is pasted. */
    private readonly marks = new Map<number, { at?: number; text: string }>(),
  ) {}

  /** Starts to follow it, if this is the first that is heard of it. */
  placeOf(first: number): number | undefined {
    if (!this.marks.has(first)) this.marks.set(first, { at: first, text: this.items[first] ?? "" });
    return this.marks.get(first)?.at;
  }

  changedTo(after: string[]): Tracked {
    const before = this.items;
    let [start, end] = [0, 0];
    const shortest = Math.min(before.length, after.length);
    while (start < shortest && before[start] === after[start]) start++;
    while (start + end < shortest && before.at(-1 - end) === after.at(-1 - end)) end++;
    const changed = Array.from({ length: after.length - end - start }, (_, down) => start + down);
    const others = new Set(before.slice(start, before.length - end));
    const taken = new Set<number>();
    const find = (at: number | undefined, text: string): number | undefined => {
      if (at !== undefined && at < start) return at;
      if (at !== undefined && at >= before.length - end) return at + after.length - before.length;
      const free = changed.filter((place) => !taken.has(place) && after[place]?.trim());
      const same = free.find((place) => after[place] === text);
      if (same !== undefined || at === undefined) return same;
      const [was = "", fresh] = [before[at], free.filter((place) => !others.has(after[place] ?? ""))];
      if (changed.length === 1 && before.length === after.length) return fresh[0];
      // It has been joined to its neighbour, or split in two, or changed along with others.
      const alike = fresh.filter((place) => {
        const now = after[place] ?? "";
        return now.includes(was) || was.startsWith(now) || now.split("\t")[0] === was.split("\t")[0];
      });
      return alike.length === 1 ? alike[0] : undefined;
    };
    const filled = (text = ""): number => text.split("\t").filter(Boolean).length;
    const marks = [...this.marks].map(([first, { at, text }]) => {
      const place = find(at, text);
      if (place !== undefined) taken.add(place);
      const isWhole = place !== undefined && before.length === after.length && filled(after[place]) === filled(text);
      return [first, { at: place, text: isWhole ? (after[place] ?? "") : text }] as const;
    });
    return new Tracked(after, new Map(marks));
  }
}

interface Typing {
  /** As it stood before the first keystroke, which is what the first places are of. */
  first: Analysis;
  height: number;
  header: number;
  isAcross: boolean;
  rows: Tracked;
  headers: Tracked;
  /** The settings that the last keystroke left. Any others are the user's, and start afresh. */
  settings: string;
}

const typings = new WeakMap<TableInput, Typing>();

function begin(analysis: Analysis, table: string): Typing {
  const read = preview(toRequest(analysis), table);
  const [lines, header] = [read.grid.split("\n"), (read.header_rows.at(-1) ?? 1) - 1];
  const [rows, headers] = [new Tracked(lines), new Tracked(new Grid(lines).cells(header))];
  const typing = {
    first: analysis,
    height: lines.length,
    header,
    isAcross: isAcross(read),
    rows,
    headers,
    settings: "",
  };
  rows.placeOf(header);
  settingsOf(typing, table);
  return typing;
}

function settingsOf({ first, height, rows, headers, isAcross }: Typing, table: string): Record<string, OptionValue> {
  const column = (at: number): number | undefined => (isAcross ? rows : headers).placeOf(at);
  return movedSettings(first, table, height, (at) => rows.placeOf(at), column);
}

/** The changes of option that go with this change of text. */
export function afterTextEdit(analysis: Analysis, table: string, edited: TableInput): Record<string, OptionValue> {
  const [present, given] = [placeSettings(analysis, table), analysis.tables[table]];
  const known = given && typings.get(given);
  const goesOn = known?.settings === JSON.stringify(Object.entries(present).sort());
  if (!goesOn && !namesPlaces(analysis, table)) return {};
  const before = goesOn ? known : begin(analysis, table);
  const lines = preview(toRequest({ ...analysis, tables: { [table]: edited } }), table).grid.split("\n");
  const rows = before.rows.changedTo(lines);
  const header = rows.placeOf(before.header);
  const headers = header === undefined ? before.headers : before.headers.changedTo(new Grid(lines).cells(header));
  const next = settingsOf({ ...before, rows, headers }, table);
  const set = Object.entries(next).filter(([, value]) => value !== null);
  typings.set(edited, { ...before, rows, headers, settings: JSON.stringify(set.sort()) });
  return { ...Object.fromEntries(Object.keys(present).map((option) => [option, null])), ...next };
}
