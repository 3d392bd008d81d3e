// Carrying a change in a handed table into the user's own version of it, one cell at a time.
import type { OptionValue } from "../../api/types.ts";
import type { Analysis, TableInput } from "../analysis.ts";
import { keyText } from "../cells.ts";
import type { Records, Traced } from "../engine.ts";
import { Grid, type Place } from "../grid.ts";
import { asGrid, decimalMark, isAcross, movedSettings } from "../settings.ts";
import { converted, ownerOf } from "./error-columns.ts";
import { filtered, type Filtering, filtering } from "./filters.ts";
import { headed, holds, matched, type Matching, plain } from "./matching.ts";

/** Something that the user and the earlier step have both changed. A blank means that there is none. */
export interface Clash {
  id: string;
  /** As in "Weir count in 2021", by the user's own header. */
  place: string;
  before: string;
  mine: string;
  theirs: string;
  /** False where the table is laid out so that the new figure has to be typed in. */
  canTake: boolean;
}

/** For each clash that the user has settled, whether they take the new figure. */
export type Decisions = ReadonlyMap<string, boolean>;

export interface Merged {
  table: TableInput;
  settings: Record<string, OptionValue>;
  /** Those not yet decided. There the table holds what the user had. */
  clashes: Clash[];
}

/** Undefined where the two cannot be matched at all. `base` is undefined for a table that was never handed on. */
export function merge(
  analysis: Analysis,
  table: string,
  [base, theirs]: [Records | undefined, Records],
  decisions: Decisions,
): Merged | undefined {
  const filters = filtering(analysis, table, base, theirs);
  for (const mine of [filters.keptUp, filters.used]) {
    const matching = mine && matched(base, theirs, mine);
    const isPlain = [...(matching?.theirRows.keys() ?? [])].every(
      (row) => (matching?.myRows.get(row)?.length ?? 0) < 2,
    );
    if (mine && matching && (isPlain || mine === filters.used))
      return new Merging(analysis, table, base, theirs, mine, matching, filters, decisions).merged();
  }
  return undefined;
}

class Merging {
  private readonly clashes: Clash[] = [];
  private readonly cells: string[][];
  private readonly added: string[][] = [];
  private readonly gone = new Set<number>();
  /** Whether each record is one row, so that rows and columns can be added. */
  private readonly isPlain: boolean;
  private readonly headers: string[];

  constructor(
    private readonly analysis: Analysis,
    private readonly table: string,
    private readonly base: Records | undefined,
    private readonly theirs: Records,
    private readonly mine: Records,
    private readonly matching: Matching,
    private readonly filters: Filtering,
    private readonly decisions: Decisions,
  ) {
    this.cells = new Grid(mine.preview.grid.split("\n")).allCells();
    const isDown = ({ cells }: Traced): boolean => cells.every(([, column]) => column === cells[0]?.[1]);
    this.isPlain = !isAcross(mine.preview) && mine.columns.every(isDown);
    const all = new Set([...theirs.columns, ...(base?.columns ?? [])].map(({ header }) => header));
    this.headers = [...all].filter((header) => !matching.key.includes(header));
  }

  merged(): Merged {
    const { baseRows, theirRows, myRows, columns } = this.matching;
    const labels = [...new Set([...theirRows.keys(), ...baseRows.keys()])];
    const lacking = this.headers.filter((header) => !columns.has(header) && headed(this.theirs, header));
    const brought: string[] = [];
    for (const header of lacking) if (this.brings(header, labels, brought)) brought.push(header);
    for (const label of labels) {
      const records = myRows.get(label);
      if (records) this.mergeRow(label, records);
      else this.addRow(label);
    }
    const last = this.mine.columns.find(({ cells }) => cells.length > 0)?.cells.at(-1)?.[0] ?? this.cells.length - 1;
    const order = this.cells.flatMap((cells, row) => [
      ...(this.gone.has(row) ? [] : [cells]),
      ...(row === last ? this.added : []),
    ]);
    const places = new Map(order.map((cells, row) => [cells, row]));
    const moved = (row: number): number | undefined => places.get(this.cells[row] ?? []);
    const settings = {
      ...asGrid(this.analysis, this.table, this.mine.preview),
      ...movedSettings(this.analysis, this.table, this.cells.length, moved, (column) => column),
    };
    return { table: new Grid([]).write([0, 0], order).toTable(), settings, clashes: this.clashes };
  }

  /** An error is given in the form that the user's table has it. */
  private value(version: "base" | "theirs", label: string, header: string): string {
    const record = this.matching[version === "base" ? "baseRows" : "theirRows"].get(label)?.[0];
    const cell = (header = ""): string => headed(this[version], header)?.values[record ?? -1] ?? "";
    return converted(cell(header), cell(ownerOf(header)), header, this.matching.columns.get(header)?.name ?? "");
  }

  /** This column, and those that are added to it or taken from it. */
  private parts(column: Traced): Traced[] {
    return [column, ...this.mine.columns.filter(({ name }) => name?.replace(/^[+-]/, "±") === `±${column.name}`)];
  }

  /** The user's figure, as a column of one record. It has no cell where it is made from several. */
  private figure(column: Traced, records: number[]): Traced {
    const all = this.parts(column).flatMap((part) =>
      records.map((record) => ({ part, record, value: part.values[record] ?? "" })),
    );
    const filled = all.filter(({ value }) => value);
    const signed = filled.map(({ part, value }) => Number(value) * (part.name?.startsWith("-") ? -1 : 1));
    const [only, ...more] = filled.length > 0 ? filled : all;
    if (only?.part === column && more.length === 0) {
      const pick = <Item>(items: Item[]): Item[] => items.slice(only.record, only.record + 1);
      return { ...column, values: pick(column.values), cells: pick(column.cells), roundings: pick(column.roundings) };
    }
    const isSum = records.length === 1 || this.analysis.options[`${this.table}.repeats`] === "sum";
    const total = signed.reduce((sum, value) => sum + value, 0);
    const text =
      isSum && column.is_numeric && filled.length > 0 ? String(total) : filled.map(({ value }) => value).join(" and ");
    return { ...column, values: [text], cells: [], roundings: [only?.part.roundings[only.record] ?? 0] };
  }

  private hasChanged(label: string, header: string): boolean {
    return this.value("base", label, header) !== this.value("theirs", label, header);
  }

  /** Whether the user has chosen the new figure. Until they choose, it is listed. */
  private takes(label: string, header: string, mine: string, canTake: boolean): boolean {
    const { columns, theirRows } = this.matching;
    const before = this.value("base", label, header);
    const theirs = theirRows.has(label) ? this.value("theirs", label, header) : "removed";
    const id = JSON.stringify([this.table, label, header, mine, theirs]);
    const decision = this.decisions.get(id);
    const place = (columns.get(header)?.header || header) + (label && ` in ${keyText(label)}`);
    if (decision === undefined || (decision && !canTake))
      this.clashes.push({ id, place, before, mine, theirs, canTake });
    return canTake && decision === true;
  }

  /** Adds a handed column that the user's table lacks, unless they have done without it. */
  private brings(header: string, labels: string[], brought: string[]): boolean {
    const { columns, myRows } = this.matching;
    const [owner, isNew] = [ownerOf(header), !headed(this.base, header)];
    const changed = labels.find((label) => this.hasChanged(label, header));
    const matches = new Set(columns.values());
    const own = this.mine.columns.filter((column) => column.name !== null && !matches.has(column));
    let isWanted: boolean;
    if (owner !== undefined) isWanted = brought.includes(owner) || (isNew && columns.has(owner) && this.isPlain);
    else if (changed === undefined || !headed(this.theirs, header)?.is_numeric) isWanted = isNew && this.isPlain;
    else if (isNew && this.isPlain) isWanted = true;
    // One of the user's own may be that column under another name and with other figures, which would go stale.
    else
      isWanted =
        (isNew || own.some((one) => one.is_numeric)) && this.takes(changed, header, "no such column", this.isPlain);
    const [top, rows] = [this.mine.preview.header_rows.at(-1), this.mine.columns.find(({ cells }) => cells.length > 0)];
    if (!isWanted || !rows) return false;
    const at = this.cells.reduce((widest, { length }) => Math.max(widest, length), 0);
    const cells = rows.cells.map(([row]): [number, number] => [row, at]);
    const column = { header, name: header, sense: null, is_numeric: true, scale: 1, cells, values: [], roundings: [] };
    if (top) this.write([top - 1, at], header);
    const values = cells.map(() => "");
    for (const [label, records] of myRows) {
      for (const record of records) this.put(column, record, (values[record] = this.value("theirs", label, header)));
    }
    columns.set(header, { ...column, values });
    return true;
  }

  private addRow(label: string): void {
    const { key, columns, baseRows, theirRows } = this.matching;
    const record = theirRows.get(label)?.[0];
    const changed = this.headers.find((header) => columns.has(header) && this.hasChanged(label, header));
    if (record === undefined || changed === undefined) return;
    const [row, given] = [this.cells[0]?.map(() => "") ?? [], new Grid(this.theirs.preview.grid.split("\n"))];
    let canAdd =
      this.isPlain &&
      key.every((header) => columns.get(header)?.cells.length) &&
      [...columns.values()].every((column) => this.parts(column).length === 1);
    // The new row must pass the user's filters, so each has to name one value.
    for (const option of this.filters.others) {
      const [column, wanted] = [filtered(this.mine, option), String(this.analysis.options[option])];
      const at = column?.cells[0]?.[1];
      if (at !== undefined && column?.values.every((value) => plain(value) === plain(wanted))) row[at] = wanted;
      else canAdd = false;
    }
    if (baseRows.has(label) || !canAdd) {
      if (!this.isChosen(label) || !this.takes(label, changed, "no such row", canAdd)) return;
    }
    for (const [header, column] of columns) {
      const [at, from] = [column.cells[0]?.[1], headed(this.theirs, header)?.cells[record]];
      const typed = key.includes(header) && from ? given.cells(from[0])[from[1]] : undefined;
      if (at !== undefined) row[at] = typed ?? this.written(column, this.value("theirs", label, header));
    }
    this.added.push(row);
  }

  /** Whether a handed row is within the years that the user has chosen. */
  private isChosen(label: string): boolean {
    return this.filters.readsTheirs(this.theirs.columns[0]?.cells[this.matching.theirRows.get(label)?.[0] ?? -1]);
  }

  private mergeRow(label: string, records: number[]): void {
    const { key, columns, baseRows, theirRows } = this.matching;
    const [record = 0] = records;
    const isAsHanded = (column: Traced): boolean => {
      const header = [...columns].find(([, own]) => own === column)?.[0];
      if (header === undefined) return !column.values[record] || column.cells.length === 0;
      return key.includes(header) || holds(column, record, this.value("base", label, header));
    };
    const isGone = !theirRows.has(label);
    const row = this.mine.columns.find(({ cells }) => cells.length > 0)?.cells[record]?.[0];
    if (isGone && records.length === 1 && this.isPlain && row !== undefined && this.mine.columns.every(isAsHanded)) {
      this.gone.add(row);
      return;
    }
    const chosen = new Map<string | undefined, boolean>();
    for (const header of this.headers) {
      const [column, theirs] = [columns.get(header), this.value("theirs", label, header)];
      if (!column || !this.hasChanged(label, header)) continue;
      const isRead = records.some((one) => this.filters.readsMine(column.cells[one]));
      // Both steps do without it.
      if (isGone && !isRead) continue;
      const own = this.figure(column, records);
      const [[mine = ""], [place]] = [own.values, own.cells];
      const isUntouched = holds(own, 0, this.value("base", label, header));
      if (mine === theirs || (!isUntouched && holds(own, 0, theirs))) continue;
      // A cell that holds an error too cannot be written from one figure.
      const canTake = place !== undefined && !/[(±]/.test(this.text(place));
      // A row that was left out before its year came may be another stock's.
      const isSure = isRead || !this.base || baseRows.has(label) || !this.isChosen(label);
      // An error goes with its figure.
      let takes = isUntouched ? chosen.get(ownerOf(header)) : undefined;
      if (takes === undefined && isUntouched && canTake && isSure && !isGone) takes = true;
      else if (takes === undefined) chosen.set(header, (takes = this.takes(label, header, mine, canTake)));
      if (takes) this.put(own, 0, theirs);
    }
  }

  private put(column: Traced, record: number, value: string): void {
    const place = column.cells[record];
    if (place) this.write(place, this.written(column, value));
  }

  private text([row, column]: Place): string {
    return this.cells[row]?.[column] ?? "";
  }

  private write([row, column]: Place, text: string): void {
    const cells = this.cells[row];
    if (cells) cells[column] = text;
  }

  /** In the units and with the decimal mark of the user's column. */
  private written({ is_numeric, scale, cells: [first] }: Traced, value: string): string {
    if (!is_numeric || value === "" || Number.isNaN(Number(value))) return value;
    const sign = first && this.text(first).endsWith("%") ? "%" : "";
    const unit = sign ? 0.01 : scale;
    const number = unit === 1 ? value : String(Number((Number(value) / unit).toPrecision(15)));
    return (decimalMark(this.mine.preview) === "comma" ? number.replace(".", ",") : number) + sign;
  }
}
