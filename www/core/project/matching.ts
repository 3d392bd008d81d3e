// Finding the rows and columns of a handed table in the user's own version of it, by what they mean.
import { type Analysis, type Link, textTables, toRequest } from "../analysis.ts";
import { keyColumns } from "../cells.ts";
import { type Records, records, type Traced } from "../engine.ts";
import { isInputError } from "../errors.ts";
import { ownerOf } from "./error-columns.ts";

export interface Matching {
  /** The handed headers that tell rows apart. */
  key: string[];
  /** The user's column for each handed header that has one. */
  columns: Map<string, Traced>;
  /** The records that have each key. Only the user's may have several. */
  baseRows: Map<string, number[]>;
  theirRows: Map<string, number[]>;
  myRows: Map<string, number[]>;
}

/** Undefined where it cannot be read as far as its values. */
export function readRecords(analysis: Analysis, table: string): Records | undefined {
  try {
    const read = records(toRequest(analysis), table);
    return read.columns.length > 0 ? read : undefined;
  } catch (error) {
    if (isInputError(error)) return undefined;
    throw error;
  }
}

export function readHanded(
  method: string,
  { tables, options }: NonNullable<Link["handed"]>,
  table: string,
): Records | undefined {
  return table in tables ? readRecords({ method, tables: textTables(tables), options }, table) : undefined;
}

export function headed(version: Records | undefined, header: string): Traced | undefined {
  return version?.columns.find((column) => column.header === header);
}

/** A figure that the user has typed with fewer digits is still that figure. */
export function holds(column: Traced, record: number, value: string): boolean {
  const own = column.values[record] ?? "";
  if (own.toLowerCase() === value.toLowerCase()) return true;
  const reach = (column.roundings[record] ?? 0) * (1 + 1e-9);
  return own !== "" && value !== "" && column.is_numeric && Math.abs(Number(own) - Number(value)) <= reach;
}

/** Undefined where the rows cannot be told apart, or the user's table lacks a column that does so. */
export function matched(base: Records | undefined, theirs: Records, mine: Records): Matching | undefined {
  const cells = ({ columns }: Records): Parameters<typeof keyColumns>[0] => ({
    names: columns.map(({ header }) => header),
    top: [],
    rows: columns[0]?.values.map((_, record) => columns.map(({ values }) => values[record] ?? "")) ?? [],
  });
  const key = keyColumns(cells(theirs), cells(base ?? theirs));
  const handed = [...(base?.columns ?? []), ...theirs.columns.filter(({ header }) => !headed(base, header))];
  const columns = new Map<string, Traced>();
  const pair = (fits: (given: Traced, own: Traced) => boolean): void => {
    const [open, taken] = [handed.filter(({ header }) => !columns.has(header)), new Set(columns.values())];
    const fitting = open.map((given) => mine.columns.filter((own) => !taken.has(own) && fits(given, own)));
    // A column that could be either of two is matched with neither.
    fitting.forEach(([own, ...more], at) => {
      if (own && more.length === 0 && fitting.filter((some) => some.includes(own)).length === 1)
        columns.set(open[at]?.header ?? "", own);
    });
  };
  pair((given, own) => given.name !== null && plain(given.name) === plain(own.name));
  pair((given, own) => plain(given.header) === plain(own.header));
  if (!key?.every((header) => columns.has(header))) return undefined;

  const rowsOf = (version: Records | undefined, column: (header: string) => Traced | undefined): Matching["myRows"] => {
    const [rows, parts] = [new Map<string, number[]>(), key.map(column)];
    version?.columns[0]?.values.forEach((_, record) => {
      const label = parts.map((part) => part?.values[record]?.toLowerCase()).join("\t");
      if (!rows.get(label)?.push(record)) rows.set(label, [record]);
    });
    return rows;
  };
  const baseRows = rowsOf(base, (header) => headed(base, header));
  const theirRows = rowsOf(theirs, (header) => headed(theirs, header));
  const myRows = rowsOf(mine, (header) => columns.get(header));
  const isCopy = (given: Traced, own: Traced): boolean => {
    const rows = base?.columns.includes(given) ? baseRows : theirRows;
    const shared = [...rows].flatMap(([label, [record = 0]]) => {
      const [value = "", at] = [given.values[record], myRows.get(label)?.[0]];
      return at === undefined || !Number(value) ? [] : [holds(own, at, value)];
    });
    return own.name !== null && 2 * shared.filter(Boolean).length > shared.length;
  };
  const isAlike = (given: Traced, own: Traced): boolean => given.sense !== null && given.sense === own.sense;
  const isFigure = ({ header }: Traced): boolean => ownerOf(header) === undefined;
  pair((given, own) => isFigure(given) && isAlike(given, own) && isCopy(given, own));
  pair((given, own) => isFigure(given) && isCopy(given, own));
  pair(isAlike);
  // An error is found through its figure, whatever its form.
  pair(({ header }, { name }) => (ownerOf(name ?? "") ?? "") === columns.get(ownerOf(header) ?? "")?.name);
  return { key, columns, baseRows, theirRows, myRows };
}

export function plain(name: string | null): string | undefined {
  return name?.toLowerCase().replace(/[\s_]/g, "");
}
