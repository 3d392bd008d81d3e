// A step that is held up still has what it was last handed, which the earlier step may since have left out.
import { type Analysis, type Link, textTables } from "../analysis.ts";
import { Grid } from "../grid.ts";
import { namesPlaces } from "../settings.ts";
import { matched, readHanded, readRecords } from "./matching.ts";
import { isAsHanded } from "./project.ts";

/**
 * Takes a step whose own tables have been cut down, and leaves it handed figures only for the rows that those hold.
 * Other rows keep their labels, so that they are not taken for new ones and added.
 */
export function withheld(analysis: Analysis): Analysis {
  const tables = { ...analysis.tables };
  const link = ({ handed, ...rest }: Link): Link => {
    if (!handed) return rest;
    const kept: Record<string, string> = {};
    for (const name of Object.keys(handed.tables)) {
      const isOwn = !isAsHanded(analysis, name);
      // The earlier step makes it again, so it is needed only to say which rows the user's settings mean.
      const text = isOwn || namesPlaces(analysis, name) ? blanked(analysis, handed, name, isOwn) : undefined;
      if (text !== undefined) kept[name] = text;
      if (isOwn) continue;
      if (text === undefined) delete tables[name];
      else Object.assign(tables, textTables({ [name]: text }));
    }
    return { ...rest, handed: { ...handed, tables: kept } };
  };
  return { ...analysis, links: analysis.links?.map(link), tables };
}

function blanked(
  analysis: Analysis,
  handed: NonNullable<Link["handed"]>,
  table: string,
  isOwn: boolean,
): string | undefined {
  const base = readHanded(analysis.method, handed, table);
  const all = base && matched(base, base, base);
  if (!base || !all) return undefined;
  const mine = isOwn ? readRecords(analysis, table) : undefined;
  const used = mine && matched(base, base, mine)?.myRows;
  const unused = [...all.baseRows].flatMap(([label, records]) => (used?.has(label) ? [] : records));
  if (unused.length === 0) return handed.tables[table];
  const cells = new Grid(base.preview.grid.split("\n")).allCells();
  for (const column of base.columns.filter(({ header }) => !all.key.includes(header))) {
    for (const record of unused) {
      const [row = -1, at = 0] = column.cells[record] ?? [];
      cells[row]?.splice(at, 1, "");
    }
  }
  return String(new Grid([]).write([0, 0], cells).toTable().data);
}
