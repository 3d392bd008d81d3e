// What remains of the example that an analysis started from.
import type { Example, Method, OptionSpec, TableSpec } from "../api/types.ts";
import type { Analysis } from "./analysis.ts";

export function startedFrom({ example }: Analysis, { examples }: Method): Example | undefined {
  return examples.find(({ name }) => name === example);
}

/** The tables that are still the example's, cell for cell. */
export function exampleTables(analysis: Analysis, method: Method): TableSpec[] {
  const given = startedFrom(analysis, method)?.tables ?? {};
  return method.tables.filter(({ name }) => name in given && analysis.tables[name]?.data === given[name]);
}

/** The one that this started from, unless all its tables have been replaced. */
export function creditedExample(analysis: Analysis, method: Method): Example | undefined {
  return analysis.mixed && exampleTables(analysis, method).length === 0 ? undefined : startedFrom(analysis, method);
}

/** An example's tables and figures that are still in use beside the user's own. Its choices of method are no concern. */
export function leftovers(analysis: Analysis, method: Method): { tables: TableSpec[]; options: OptionSpec[] } {
  const given = analysis.mixed ? startedFrom(analysis, method)?.options : undefined;
  const remains = ({ name, kind }: OptionSpec): boolean =>
    !["choice", "switch", "action"].includes(kind) &&
    given?.[name] !== undefined &&
    given[name] === analysis.options[name];
  return { tables: given ? exampleTables(analysis, method) : [], options: method.options.filter(remains) };
}

/** Another river's goal or harvest, left in by oversight, would give a wrong number with no sign of it. */
export function leftoverText(analysis: Analysis, method: Method): string | undefined {
  const { tables, options } = leftovers(analysis, method);
  const names = [
    ...tables.map(({ title }) => `the table “${title}”`),
    ...options.map(({ name, title }) => `“${title}” (${String(analysis.options[name])})`),
  ];
  return names.length > 0 ? `Some inputs are still the example's: ${names.join(", ")}.` : undefined;
}
