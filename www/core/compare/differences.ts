// What differs between two versions of one analysis, as changes that can be made in turn.
import type { Method, TableSpec } from "../../api/types.ts";
import { type Analysis, isSameData, optionText } from "../analysis.ts";
import { byKey, cell, type Cells, keyColumns, keyText, readCells, writeCells } from "../cells.ts";
import { isOfLayout, namesPlaces } from "../settings.ts";

/** Each difference costs a run, so past these numbers cells are taken together. */
const MOST_SINGLE_CELLS = 8;
const MOST_SINGLE_COLUMNS = 6;

export interface Change {
  row: string;
  column: string;
  /** Null where there is no such cell or option. */
  before: string | null;
  after: string | null;
}

export interface Difference {
  what: string;
  changes: Change[];
  /** To be called once, and in order. After the last, the analysis says what `after` does. */
  apply(analysis: Analysis): Analysis;
}

export function differences(before: Analysis, after: Analysis, method: Method): Difference[] {
  const names = Object.keys({ ...before.options, ...after.options });
  const options = names.flatMap((column): Change[] => {
    const [was, now] = [optionText(method, before.options, column), optionText(method, after.options, column)];
    return was === now ? [] : [{ row: "", column, before: was || null, after: now || null }];
  });
  const ofOption = (change: Change): Difference => ({
    what: `Option ${method.options.find(({ name }) => name === change.column)?.title ?? change.column}`,
    changes: [change],
    apply: (analysis) => withOptions(analysis, after, (name) => name === change.column),
  });
  const ofTable = (spec: TableSpec): Difference[] => {
    const own = options.filter(({ column }) => column.startsWith(`${spec.name}.`));
    const layout = own.filter(({ column }) => isOfLayout(column));
    return [
      ...tableDifferences(before, after, spec, layout),
      ...own.filter((one) => !layout.includes(one)).map(ofOption),
    ];
  };
  const isOfTable = ({ column }: Change): boolean => method.tables.some(({ name }) => column.startsWith(`${name}.`));
  return [...method.tables.flatMap(ofTable), ...options.filter((one) => !isOfTable(one)).map(ofOption)];
}

function withOptions(analysis: Analysis, from: Analysis, isTaken: (name: string) => boolean): Analysis {
  const kept = Object.entries(analysis.options).filter(([name]) => !isTaken(name));
  return {
    ...analysis,
    options: Object.fromEntries([...kept, ...Object.entries(from.options).filter(([name]) => isTaken(name))]),
  };
}

function tableDifferences(
  before: Analysis,
  after: Analysis,
  { name, title }: TableSpec,
  layout: Change[],
): Difference[] {
  const [was, now] = [before.tables[name], after.tables[name]];
  if (isSameData(was, now) && layout.length === 0) return [];
  const isOwnLayout = (option: string): boolean => option.startsWith(`${name}.`) && isOfLayout(option);
  const finish = (analysis: Analysis): Analysis => {
    const others = Object.entries(analysis.tables).filter(([table]) => table !== name);
    return {
      ...withOptions(analysis, after, isOwnLayout),
      tables: Object.fromEntries(now ? [...others, [name, now]] : others),
    };
  };
  const whole = (what: string, changes: Change[]): Difference[] => [
    { what: `${title}: ${what}`, changes, apply: finish },
  ];
  if (!was || !now) return whole(was ? "table removed" : "table added", []);
  const [old, current] = [readCells(before, name), readCells(after, name)];
  if (!old || !current) return whole("another file", layout);

  const edits = cellEdits(old, current);
  if (edits.length === 0) return whole("the same cells, laid out or read another way", layout);
  if (namesPlaces(before, name) || namesPlaces(after, name))
    return whole("cells and rows", [...edits.flatMap(({ changes }) => changes), ...layout]);
  return edits.map(({ what, changes, make }, at) => {
    const isLast = at === edits.length - 1;
    const apply = (analysis: Analysis): Analysis => {
      make();
      const plain = withOptions(analysis, { ...after, options: {} }, isOwnLayout);
      return { ...plain, tables: { ...analysis.tables, [name]: writeCells(old) } };
    };
    return {
      what: `${title}: ${what}`,
      changes: isLast ? [...changes, ...layout] : changes,
      apply: isLast ? finish : apply,
    };
  });
}

interface Edit {
  what: string;
  changes: Change[];
  make: () => void;
}

/** The edits that turn `old`, in place, into `current`. */
function cellEdits(old: Cells, current: Cells): Edit[] {
  const common = old.names.filter((name) => current.names.includes(name));
  // Rows with no key, as of single fish, are matched by their order if they are as many, and else by all that they hold.
  const key = keyColumns(old, current) ?? (old.rows.length === current.rows.length ? [] : common);
  const [oldRows, newRows] = [byKey(old, key), byKey(current, key)];
  const label = (row: string): string => keyText(row) || `row ${Number(row.split("\n")[1] ?? 0) + 1}`;
  const listed = (rows: string[], columns: string[]): Change[] =>
    rows
      .flatMap((row) =>
        columns.map((column) => ({
          row: label(row),
          column,
          before: cell(old, oldRows.get(row), column) ?? null,
          after: cell(current, newRows.get(row), column) ?? null,
        })),
      )
      .filter(({ before, after }) => (before ?? "") !== (after ?? ""));
  const only = <Item>(items: Iterable<Item>, isIn: (item: Item) => boolean): Item[] =>
    [...items].filter((item) => !isIn(item));
  const [rowsGone, rowsNew] = [
    only(oldRows.keys(), (row) => newRows.has(row)),
    only(newRows.keys(), (row) => oldRows.has(row)),
  ];
  const [columnsGone, columnsNew] = [
    only(old.names, (name) => common.includes(name)),
    only(current.names, (name) => common.includes(name)),
  ];
  const kept = only(oldRows.keys(), (row) => !newRows.has(row));

  const edits: Edit[] = [];
  const differing = common.map((column) => ({
    column,
    rows: kept.filter((row) => listed([row], [column]).length > 0),
  }));
  const columns = differing.filter(({ rows }) => rows.length > 0);
  const copy = (what: string, rows: string[], names: string[]): Edit => ({
    what,
    changes: listed(rows, names),
    make: () => {
      for (const row of rows)
        for (const name of names)
          oldRows.get(row)?.splice(old.names.indexOf(name), 1, cell(current, newRows.get(row), name) ?? "");
    },
  });
  if (columns.reduce((sum, { rows }) => sum + rows.length, 0) <= MOST_SINGLE_CELLS)
    edits.push(
      ...columns.flatMap(({ column, rows }) => rows.map((row) => copy(`${column} in ${label(row)}`, [row], [column]))),
    );
  else if (columns.length <= MOST_SINGLE_COLUMNS)
    edits.push(...columns.map(({ column, rows }) => copy(`${column} in ${counted(rows, label)}`, rows, [column])));
  else edits.push(copy(`cells in ${columns.length} columns`, kept, common));

  // Together, because a column under a new name is one removed and one added.
  if (columnsGone.length + columnsNew.length > 0) {
    const make = (): void => {
      const names = [...common, ...columnsNew];
      const rewrite = (row: string[], added: (name: string) => string | undefined): void =>
        void row.splice(0, Infinity, ...names.map((name) => cell(old, row, name) ?? added(name) ?? ""));
      old.top.forEach((row, at) => rewrite(row, (name) => (at === old.top.length - 1 ? name : "")));
      oldRows.forEach((row, key) => rewrite(row, (name) => cell(current, newRows.get(key), name)));
      old.names = names;
    };
    edits.push({
      what: goneAndNew(columnsGone.join(", "), columnsNew.join(", ")),
      changes: listed(kept, [...columnsGone, ...columnsNew]),
      make,
    });
  }
  // Rows come last, so the real table follows them and they need no making.
  if (rowsGone.length + rowsNew.length > 0) {
    const changes = [...listed(rowsGone, old.names), ...listed(rowsNew, current.names)];
    edits.push({ what: goneAndNew(counted(rowsGone, label), counted(rowsNew, label)), changes, make: () => undefined });
  }
  return edits;
}

function counted(rows: string[], label: (row: string) => string): string {
  return rows.length > 3 ? `${rows.length.toLocaleString("en-US")} rows` : rows.map(label).join("; ");
}

function goneAndNew(gone: string, added: string): string {
  return [gone && `${gone} removed`, added && `${added} added`].filter(Boolean).join(", and ");
}
