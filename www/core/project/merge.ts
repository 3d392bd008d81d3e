// Carrying a change in a handed table into the user's own version of it, one cell at a time.
import type { OptionValue } from "../../api/types.ts";
import type { Analysis, TableInput } from "../analysis.ts";
import { keyText } from "../cells.ts";
import type { Records, Traced } from "../engine.ts";
import { Grid } from "../grid.ts";
import { asGrid, decimalMark, isAcross, movedSettings } from "../settings.ts";
import { headed, holds, matched, type Matching, ownerOf, readRecords } from "./matching.ts";

/** Something that the user and the earlier step have both changed. A blank means that there is none. */
export interface Clash {
  id: string;
  /** As in "count in 2021". */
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
  // A row that is left out is kept up too, since it may be taken back in.
  const isFilter = (option: string): boolean => option === `${table}.skip_rows` || option.startsWith(`${table}.where.`);
  const options = Object.fromEntries(Object.entries(analysis.options).filter(([option]) => !isFilter(option)));
  for (const version of [{ ...analysis, options }, analysis]) {
    const mine = readRecords(version, table);
    const matching = mine && matched(base, theirs, mine);
    const isPlain = [...(matching?.theirRows.keys() ?? [])].every(
      (row) => (matching?.myRows.get(row)?.length ?? 0) < 2,
    );
    if (mine && matching && (isPlain || version === analysis))
      return new Merging(table, base, theirs, mine, matching, decisions).into(analysis);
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
    private readonly table: string,
    private readonly base: Records | undefined,
    private readonly theirs: Records,
    private readonly mine: Records,
    private readonly matching: Matching,
    private readonly decisions: Decisions,
  ) {
    this.cells = new Grid(mine.preview.grid.split("\n")).allCells();
    const isDown = ({ cells }: Traced): boolean => cells.every(([, column]) => column === cells[0]?.[1]);
    this.isPlain = !isAcross(mine.preview) && mine.columns.every(isDown);
    const all = new Set([...theirs.columns, ...(base?.columns ?? [])].map(({ header }) => header));
    this.headers = [...all].filter((header) => !matching.key.includes(header));
  }

  into(analysis: Analysis): Merged {
    const { baseRows, theirRows, myRows, columns } = this.matching;
    const labels = [...new Set([...theirRows.keys(), ...baseRows.keys()])];
    const lacking = this.headers.filter((header) => !columns.has(header) && headed(this.theirs, header));
    const brought: string[] = [];
    for (const header of lacking) if (this.brings(header, labels, brought)) brought.push(header);
    for (const label of labels) {
      const [own, ...copies] = myRows.get(label) ?? [];
      if (own === undefined) this.addRow(label);
      else this.mergeRow(label, own, copies.length === 0);
    }
    const last = this.mine.columns.find(({ cells }) => cells.length > 0)?.cells.at(-1)?.[0] ?? this.cells.length - 1;
    const order = this.cells.flatMap((cells, row) => [
      ...(this.gone.has(row) ? [] : [cells]),
      ...(row === last ? this.added : []),
    ]);
    const places = new Map(order.map((cells, row) => [cells, row]));
    const moved = (row: number): number | undefined => places.get(this.cells[row] ?? []);
    const settings = {
      ...asGrid(analysis, this.table, this.mine.preview),
      ...movedSettings(analysis, this.table, this.cells.length, moved, (column) => column),
    };
    return { table: new Grid([]).write([0, 0], order).toTable(), settings, clashes: this.clashes };
  }

  private value(version: "base" | "theirs", label: string, header: string): string {
    const record = this.matching[version === "base" ? "baseRows" : "theirRows"].get(label)?.[0];
    return headed(this[version], header)?.values[record ?? -1] ?? "";
  }

  private hasChanged(label: string, header: string): boolean {
    return this.value("base", label, header) !== this.value("theirs", label, header);
  }

  /** Whether the user has chosen the new figure. Until they choose, it is listed. */
  private takes(label: string, header: string, mine: string, canTake: boolean): boolean {
    const [before, theirs] = [this.value("base", label, header), this.value("theirs", label, header)];
    const id = JSON.stringify([this.table, label, header, mine, theirs]);
    const decision = this.decisions.get(id);
    const place = label ? `${header} in ${keyText(label)}` : header;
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
    if (owner !== undefined) {
      const hasError = own.some(({ name }) => ownerOf(name ?? "") === columns.get(owner)?.name);
      isWanted = brought.includes(owner) || (isNew && columns.has(owner) && !hasError && this.isPlain);
    } else if (changed === undefined || !headed(this.theirs, header)?.is_numeric) isWanted = isNew && this.isPlain;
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
    const canAdd = this.isPlain && key.every((header) => columns.get(header)?.cells.length);
    if ((baseRows.has(label) || !canAdd) && !this.takes(label, changed, "no such row", canAdd)) return;
    const [row, given] = [this.cells[0]?.map(() => "") ?? [], new Grid(this.theirs.preview.grid.split("\n"))];
    for (const [header, column] of columns) {
      const [at, from] = [column.cells[0]?.[1], headed(this.theirs, header)?.cells[record]];
      const typed = key.includes(header) && from ? given.cells(from[0])[from[1]] : undefined;
      if (at !== undefined) row[at] = typed ?? this.written(column, this.value("theirs", label, header));
    }
    this.added.push(row);
  }

  private mergeRow(label: string, record: number, isOnly: boolean): void {
    const { key, columns, theirRows } = this.matching;
    const isAsHanded = (column: Traced): boolean => {
      const header = [...columns].find(([, own]) => own === column)?.[0];
      if (header === undefined) return !column.values[record] || column.cells.length === 0;
      return key.includes(header) || holds(column, record, this.value("base", label, header));
    };
    const isGone = !theirRows.has(label);
    const row = this.mine.columns.find(({ cells }) => cells.length > 0)?.cells[record]?.[0];
    if (isGone && isOnly && this.isPlain && row !== undefined && this.mine.columns.every(isAsHanded)) {
      this.gone.add(row);
      return;
    }
    const chosen = new Map<string | undefined, boolean>();
    for (const header of this.headers) {
      const [column, theirs] = [columns.get(header), this.value("theirs", label, header)];
      if (!column || !this.hasChanged(label, header)) continue;
      const [mine = "", place] = [column.values[record], column.cells[record]];
      const isUntouched = holds(column, record, this.value("base", label, header));
      if (mine === theirs || (!isUntouched && holds(column, record, theirs))) continue;
      // A cell that holds an error too cannot be written from one figure.
      const canTake = isOnly && place !== undefined && !/[(±]/.test(this.cells[place[0]]?.[place[1]] ?? "");
      // An error goes with its figure.
      let takes = isUntouched ? chosen.get(ownerOf(header)) : undefined;
      if (takes === undefined && isUntouched && canTake && !isGone) takes = true;
      else if (takes === undefined) chosen.set(header, (takes = this.takes(label, header, mine, canTake)));
      if (takes) this.put(column, record, theirs);
    }
  }

  private put(column: Traced, record: number, value: string): void {
    const place = column.cells[record];
    if (place) this.write(place, this.written(column, value));
  }

  private write([row, column]: [number, number], text: string): void {
    const cells = this.cells[row];
    if (cells) cells[column] = text;
  }

  /** In the units and with the decimal mark of the user's column. */
  private written({ is_numeric, scale }: Traced, value: string): string {
    if (!is_numeric || value === "" || Number.isNaN(Number(value))) return value;
    const number = scale === 1 ? value : String(Number((Number(value) / scale).toPrecision(15)));
    return decimalMark(this.mine.preview) === "comma" ? number.replace(".", ",") : number;
  }
}
