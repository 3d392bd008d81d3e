// The cells, rows and columns in which two versions of a table differ.
import { byKey, cell, type Cells, keyColumns, keyText } from "../cells.ts";
import { core } from "../engine.ts";
import { count } from "../numbers.ts";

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

/** Makes the two alike where they only write one thing differently, and gives the headings that differ. */
export function aligned(old: Cells, current: Cells): Change[] {
  for (const cells of [old, current].filter(({ decimal }) => !decimal))
    cells.rows = cells.rows.map((row) =>
      row.map((text) => (text.includes(",") && core().number(text) !== undefined ? text.replaceAll(",", "") : text)),
    );
  const changes: Change[] = [];
  for (const [at, after] of [...current.names.entries()]) {
    const before = old.names.find((_, place) => current.uses?.[at] && old.uses?.[place] === current.uses[at]);
    if (!before || old.names.includes(after) || current.names.includes(before)) continue;
    current.names[at] = before;
    changes.push({ row: "header", column: before, before, after });
  }
  const [before, after] = [old, current].map(({ top }) => top.slice(0, -1).flat().filter(Boolean).join(" ") || null);
  return before === after
    ? changes
    : [...changes, { row: "above the header", column: "", before: before ?? null, after: after ?? null }];
}

/** Of the rows and columns that both have. */
export function reordering(old: Cells, current: Cells): Change[] {
  const key = keyColumns(old, current) ?? [];
  const rows = [old, current].map((cells) => [...byKey(cells, key).keys()]);
  return Object.entries({ columns: [old.names, current.names], rows }).flatMap(([what, [was = [], now = []]]) => {
    const shared = (own: string[], other: Set<string>): string[] => own.filter((one) => other.has(one));
    const [before, after] = [shared(was, new Set(now)), shared(now, new Set(was))];
    const from = before.findIndex((one, at) => one !== after[at]);
    const listed = (all: string[]): string =>
      all
        .slice(from, from + 4)
        .map(keyText)
        .join("; ") + (all.length > from + 4 ? "; …" : "");
    return from < 0 ? [] : [{ row: "", column: `order of ${what}`, before: listed(before), after: listed(after) }];
  });
}

/** `own`, with each of `added` after the one that it follows in `model`. */
function inserted(own: string[], added: string[], model: string[]): string[] {
  const [followers, isAdded] = [new Map<string | undefined, string[]>(), new Set(added)];
  let last: string | undefined;
  for (const one of model) {
    if (!isAdded.has(one)) last = one;
    else if (followers.has(last)) followers.get(last)?.push(one);
    else followers.set(last, [one]);
  }
  return [...(followers.get(undefined) ?? []), ...own.flatMap((one) => [one, ...(followers.get(one) ?? [])])];
}

interface Edit {
  what: string;
  changes: Change[];
  make: () => void;
}

/** The edits that turn `old`, in place, into `current`. */
export function cellEdits(old: Cells, current: Cells): Edit[] {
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
      const names = inserted(common, columnsNew, current.names);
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
  if (rowsGone.length + rowsNew.length > 0) {
    const changes = [...listed(rowsGone, old.names), ...listed(rowsNew, current.names)];
    const make = (): void => {
      const written = (row: string): string[] =>
        oldRows.get(row) ?? old.names.map((name) => cell(current, newRows.get(row), name) ?? "");
      old.rows = inserted(kept, rowsNew, [...newRows.keys()]).map(written);
    };
    edits.push({ what: goneAndNew(counted(rowsGone, label), counted(rowsNew, label)), changes, make });
  }
  return edits;
}

function counted(rows: string[], label: (row: string) => string): string {
  return rows.length > 3 ? `${count(rows.length)} rows` : rows.map(label).join("; ");
}

function goneAndNew(gone: string, added: string): string {
  return [gone && `${gone} removed`, added && `${added} added`].filter(Boolean).join(", and ");
}
