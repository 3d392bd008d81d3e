// A table kept in camp, one count at a time: which entry comes next, and where it goes.
import type { TableSpec } from "../api/types.ts";
import { core, type Preview } from "./engine.ts";
import { Grid } from "./grid.ts";

/** By column name. Its date is as 2025-07-03, whatever the table's own form. */
export type Entry = Record<string, string>;

const DAY_MS = 86_400_000;
/** What tells one day's counts apart, from the slowest to change. */
const SLOTS = ["shift", "hour", "bank", "stream"];
/** Beside those, what is likely to be as it was. */
const CARRIED = ["minutes", "clarity", "species", "stream_life", "observer_efficiency"];
const OPPOSITES = [
  ["left", "right"],
  ["north", "south"],
  ["east", "west"],
  ["near", "far"],
  ["l", "r"],
  ["n", "s"],
  ["e", "w"],
];
/** Today is offered for a survey if the last was no longer ago. */
const SAME_SEASON_DAYS = 60;

/** The table after an entry, and where each of its rows has gone. */
export interface Change {
  grid: Grid;
  moved: (row: number) => number | undefined;
}

export class Log {
  private constructor(
    private readonly grid: Grid,
    /** Of each column, or null for one that is not used. */
    private readonly names: (string | null)[],
    readonly count: string,
    private readonly daily: boolean,
    private readonly rows: { row: number; entry: Entry }[],
    private readonly hasYears: boolean,
  ) {}

  /** Undefined unless each count has a row, and every date is plain. `today` gives the year of dates that have none. */
  static of({ logs }: TableSpec, preview: Preview, grid: Grid, today: string): Log | undefined {
    // Until the new reading arrives the preview may be another table's, whose columns would misplace an entry.
    const top = (preview.header_rows.at(-1) ?? 1) - 1;
    const headers = (cells: string[]): string =>
      cells
        .map((cell) => cell.trim())
        .join("\t")
        .trimEnd();
    const isOwn = headers(new Grid(preview.grid.split("\n", top + 1)).cells(top)) === headers(grid.cells(top));
    const { columns, header_rows, left_out } = isOwn ? preview : { columns: [], header_rows: [], left_out: [] };
    const [kind, header] = [logs[0], header_rows.at(-1) ?? 1];
    const count = kind?.columns.at(-1) ?? "";
    // A table with no rows yet has no reading, but has the log's own headers.
    const names = columns.length > 0 ? columns.map(({ name, other }) => (other ? "" : name)) : grid.cells(0);
    const used = names.filter((name) => name !== null);
    const isPlain = new Set(used).size === used.length && !used.some((name) => /^(\+|cumulative|$)/.test(name));
    if (!kind || !isPlain || !used.includes("date") || !used.includes(count)) return undefined;
    const [rows, skipped] = [[] as Log["rows"], new Set(left_out.map(({ row }) => row - 1))];
    let lastDate = today;
    for (let row = header; row < grid.height; row++) {
      const cells = grid.cells(row);
      if (skipped.has(row) || cells.join("").trim() === "") continue;
      const entry: Entry = Object.fromEntries(
        names.flatMap((name, at) => (name ? [[name, cells[at]?.trim() ?? ""]] : [])),
      );
      const date = core().iso_date(entry.date ?? "", core().year(entry.year || today));
      if (!date) return undefined;
      lastDate = entry.date ?? "";
      rows.push({ row, entry: { ...entry, date } });
    }
    return new Log(grid, names, count, kind.daily, rows, core().year(lastDate) !== undefined);
  }

  /** The columns to ask for, before the count. */
  get fields(): string[] {
    return ["date", ...SLOTS, ...CARRIED].filter((name) => this.names.includes(name));
  }

  get entries(): Entry[] {
    return this.rows.map(({ entry }) => entry);
  }

  /** What a column has held, in order of first use. */
  known(name: string): string[] {
    const all = this.entries.map((entry) => entry[name] ?? "").filter(Boolean);
    const first = new Map(all.toReversed().map((text) => [text.toLowerCase(), text]));
    return [...new Set(all.map((text) => first.get(text.toLowerCase()) ?? text))];
  }

  /** The entries that this one would replace. Two tabs may each have made one. */
  find(entry: Entry): { row: number; entry: Entry }[] {
    const key = (one: Entry): string =>
      ["species", ...SLOTS]
        .map((name) => (name === "hour" ? hourOf(one.hour) : one[name]?.trim().toLowerCase()))
        .join();
    // An hour may be counted in parts, so long as they fit in it.
    const isApart = (one: Entry): boolean =>
      minuteOf(one.hour) !== minuteOf(entry.hour) && Number(one.minutes) + Number(entry.minutes) <= 60;
    return this.rows.filter(
      (one) => one.entry.date === entry.date && key(one.entry) === key(entry) && !isApart(one.entry),
    );
  }

  /** The row of this very entry, wherever another tab's have moved it. */
  rowOf(entry: Entry): number | undefined {
    return this.find(entry).findLast((one) => one.entry[this.count] === entry[this.count])?.row;
  }

  /** Writes `entry` over the one that it corrects, or over those of its own hour, or else at the end. */
  with(entry: Entry, corrected?: Entry): Change {
    const year = String(core().year(entry.date ?? "") ?? "");
    const date = this.hasYears ? entry.date : core().day_text(entry.date ?? "");
    const rows = [(corrected && this.rowOf(corrected)) ?? [], this.find(entry).map(({ row }) => row)].flat();
    const [row = this.end(), ...copies] = new Set(rows);
    const [cells, given] = [this.grid.cells(row), { ...entry, date, year } as Entry];
    const written = this.grid.write([row, 0], [this.names.map((name, at) => given[name ?? ""] ?? cells[at] ?? "")]);
    return deleting(written, copies);
  }

  without(entry: Entry): Change {
    return deleting(this.grid, [this.rowOf(entry) ?? []].flat());
  }

  /** The banks that were probably meant, if this one is neither of them. */
  banksFor(bank = ""): string[] {
    const [known, given] = [this.known("bank"), bank.trim().toLowerCase()];
    const expected = known.length === 1 ? [...known, ...opposite(known[0])] : known;
    return expected.length < 2 || expected.some((one) => one.toLowerCase() === given) ? [] : expected;
  }

  /** A stream that was not walked on the last day is taken to be of that day, unless today is on offer. */
  dateFor(entry: Entry, offered: string, today: string): string {
    const date = this.entries.at(-1)?.date ?? offered;
    const isAuto = [date, offered].includes(entry.date ?? "") && offered !== today;
    if (!isAuto) return entry.date ?? offered;
    return this.find({ ...entry, date }).length === 0 ? date : offered;
  }

  /** The entry after the last one made, turning each column over as a clock does. */
  next(today: string, hour: number): Entry {
    const last = this.entries.at(-1);
    const first: Entry = { date: today, shift: "1", hour: `${hour}:00`, bank: "left" };
    const next = Object.fromEntries(this.fields.map((name) => [name, (last ?? first)[name] ?? ""]));
    if (!last) return next;
    const turned = this.turn(next, last, today);
    const sameHour = this.entries.findLast(({ hour }) => hourOf(hour) === hourOf(turned.hour));
    return this.isByClock && "shift" in next ? { ...turned, shift: sameHour?.shift ?? last.shift ?? "" } : turned;
  }

  /** Whether the hours run through the day, and do not start again with each shift. */
  private get isByClock(): boolean {
    return new Set(this.known("hour").map(hourOf)).size > 12 || this.known("shift").length < 2;
  }

  private turn(next: Entry, last: Entry, today: string): Entry {
    for (const name of SLOTS.filter((name) => name in next && (name !== "shift" || !this.isByClock)).reverse()) {
      const cycle = this.cycle(name, last);
      const isPast = (one: string): boolean =>
        hourOf(one) === hourOf(last.hour) && (this.starts.length < 2 || minuteOf(one) <= minuteOf(last.hour));
      const at = cycle.findLastIndex((one) =>
        name === "hour" ? isPast(one) : one.toLowerCase() === last[name]?.toLowerCase(),
      );
      // Streams may be walked in any order.
      const waiting =
        name === "stream" ? cycle.find((stream) => this.find({ ...next, stream }).length === 0) : cycle[at + 1];
      next[name] = waiting ?? cycle[0] ?? "";
      if (waiting) return next;
    }
    // Tomorrow's survey cannot have been made yet, so the next is of another stream.
    if (!this.daily && "stream" in next && last.date === today) return { ...next, stream: "" };
    return { ...next, date: this.nextDate(last.date ?? today, today) };
  }

  private cycle(name: string, last: Entry): string[] {
    const known = this.known(name);
    if (name === "bank" && this.entries.length === 1) return [...known, ...opposite(known[0])];
    if (name !== "hour") return known;
    // A schedule shows only once a whole day has been kept.
    const isScheduled = this.known("date").length > 2 || this.known("shift").length > 1;
    const hours = isScheduled
      ? [...new Map(known.map((text) => [hourOf(text), text]))].sort(([one], [other]) => one - other)
      : Array.from(
          { length: 24 },
          (_, hour) => [hour, /^\d\d?$/.test(last.hour ?? "") ? `${hour}` : `${hour}:00`] as const,
        );
    const { starts } = this;
    return hours.flatMap(([hour, text]) =>
      starts.length < 2 ? [text] : starts.map((minute) => `${hour}:${String(minute).padStart(2, "0")}`),
    );
  }

  /** The minutes past the hour at which the counts of the last whole hour began. */
  private get starts(): number[] {
    const last = this.entries.at(-1);
    const isOf = (other?: Entry) => (one: Entry) =>
      one.date === other?.date && hourOf(one.hour) === hourOf(other?.hour);
    const whole = this.entries.findLast((one) => !isOf(last)(one));
    const own = this.entries.filter((one) => isOf(whole)(one) && one.bank === whole?.bank);
    return [...new Set(own.map(({ hour }) => minuteOf(hour)))].sort((one, other) => one - other);
  }

  private nextDate(last: string, today: string): string {
    const days = (from: string, to: string): number => (Date.parse(to) - Date.parse(from)) / DAY_MS;
    const after = (gap: number): string => new Date(Date.parse(last) + gap * DAY_MS).toISOString().slice(0, 10);
    if (this.daily) return after(1);
    const before = this.known("date")
      .sort()
      .findLast((date) => date < last);
    const [since, gap] = [days(last, today), before ? days(before, last) : Infinity];
    return since > 0 && since <= SAME_SEASON_DAYS ? today : after(gap <= SAME_SEASON_DAYS ? gap : 7);
  }

  private end(): number {
    let row = this.grid.height;
    while (
      row > 1 &&
      this.grid
        .cells(row - 1)
        .join("")
        .trim() === ""
    )
      row--;
    return row;
  }
}

function hourOf(text = ""): number {
  return core().hour(text) ?? NaN;
}

function minuteOf(text = ""): number {
  return core().minute(text);
}

/** As "South bank" for "North bank", and nothing for a name that has no opposite. */
function opposite(bank = ""): string[] {
  const [word = ""] = /^[a-z]+/i.exec(bank) ?? [];
  const pair = OPPOSITES.find((both) => both.includes(word.toLowerCase()));
  const other = pair?.find((one) => one !== word.toLowerCase());
  if (!other) return [];
  const capitals = word === word.toUpperCase() ? other.length : /^[A-Z]/.test(word) ? 1 : 0;
  return [other.slice(0, capitals).toUpperCase() + other.slice(capitals) + bank.slice(word.length)];
}

function deleting(grid: Grid, rows: number[]): Change {
  return {
    grid: rows.toSorted((one, other) => other - one).reduce((rest, row) => rest.deleteRow(row), grid),
    moved: (row) => (rows.includes(row) ? undefined : row - rows.filter((gone) => gone < row).length),
  };
}
