// What differs between two versions of one analysis, as changes that can be made in turn.
import type { Method, TableSpec } from "../../api/types.ts";
import { type Analysis, isSameData, optionText } from "../analysis.ts";
import { readCells, writeCells } from "../cells.ts";
import { isOfLayout, namesPlaces } from "../settings.ts";
import { aligned, cellEdits, type Change, reordering } from "./edits.ts";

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
    const asBefore = withOptions(analysis, before, (option) => option === `${name}.decimal`);
    return {
      ...withOptions(asBefore, after, isOwnLayout),
      tables: Object.fromEntries(now ? [...others, [name, now]] : others),
    };
  };
  const whole = (what: string, changes: Change[]): Difference[] => [
    { what: `${title}: ${what}`, changes, apply: finish },
  ];
  if (!was || !now) return whole(was ? "table removed" : "table added", []);
  const [old, current] = [readCells(before, name), readCells(after, name)];
  if (!old || !current) return whole("another file", layout);

  const headings = aligned(old, current);
  const order = reordering(old, current);
  const edits = cellEdits(old, current);
  const rest = [...headings, ...order, ...layout];
  const laidOut = whole("the same cells, laid out or read another way", rest);
  if (edits.length === 0) return laidOut;
  if (namesPlaces(before, name) || namesPlaces(after, name) || old.decimal !== current.decimal)
    return whole("cells and rows", [...edits.flatMap(({ changes }) => changes), ...rest]);
  const inTurn = edits.map(({ what, changes, make }, at): Difference => {
    const apply = (analysis: Analysis): Analysis => {
      make();
      const options = old.decimal ? { [`${name}.decimal`]: old.decimal } : {};
      const plain = withOptions(analysis, { ...after, options }, (option) => isOwnLayout(option) || option in options);
      return { ...plain, tables: { ...analysis.tables, [name]: writeCells(old) } };
    };
    return { what: `${title}: ${what}`, changes, apply: at === edits.length - 1 && rest.length === 0 ? finish : apply };
  });
  // Order and headings can change a result, so they are never counted in with a cell.
  return rest.length > 0 ? [...inTurn, ...laidOut] : inTurn;
}
