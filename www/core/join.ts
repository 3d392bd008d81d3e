// A request that gives a list for a table, as one with a single table under each name.
import type { Notice, Request, TableData } from "../api/types.ts";
import { bytes, isRecord, join, type Source } from "./engine.ts";
import { OF_THE_FILE } from "./settings.ts";

/** These say how each file is read, and have done their work once the files are one table. */
const OF_EACH_PART = [...OF_THE_FILE, "header_rows", "orientation", "decimal"];
/** These hold for the files, and for the joined table too. */
const OF_BOTH = ["date_order"];

/** `names` are what messages call the parts of each table. */
export function withJoins(
  request: Request,
  names: Record<string, string[]> = {},
): { request: Request; notices: Notice[] } {
  const notices: Notice[] = [];
  const given: Request["tables"] = isRecord(request) && isRecord(request.tables) ? request.tables : {};
  for (const [table, parts] of Object.entries(given)) {
    if (!Array.isArray(parts)) continue;
    let data: TableData | undefined = parts[0];
    let { options } = request;
    if (parts.length !== 1) {
      const all = Object.entries(options ?? {});
      const isAmong = (settings: string[], option: string): boolean =>
        settings.some((setting) => option === `${table}.${setting}`);
      const own = Object.fromEntries(all.filter(([option]) => isAmong([...OF_EACH_PART, ...OF_BOTH], option)));
      const source = (part: TableData, at: number): Source => ({
        name: names[table]?.[at] ?? `part ${at + 1}`,
        data: bytes(table, part),
        options: own,
      });
      const { text, notes, warnings } = join(request.method, table, parts.map(source));
      const notice = (severity: Notice["severity"], message: string): Notice => ({
        severity,
        message: `Table "${table}": ${message}`,
        table,
        choices: [],
      });
      notices.push(...warnings.map((one) => notice("warning", one)), ...notes.map((one) => notice("note", one)));
      [data, options] = [text, Object.fromEntries(all.filter(([option]) => !isAmong(OF_EACH_PART, option)))];
    }
    request = { ...request, tables: { ...request.tables, [table]: data ?? "" }, options };
  }
  return { request, notices };
}

/** Warnings stay ahead of notes. */
export function withNotices<Told extends { notices: Notice[] }>(report: Told, added: Notice[]): Told {
  const of = (severity: string): Notice[] => [...added, ...report.notices].filter((one) => one.severity === severity);
  return added.length > 0 ? { ...report, notices: [...of("warning"), ...of("note")] } : report;
}
