// Carrying a change in a handed table into the user's edited copy of it.
import { byKey, cell, type Cells, keyColumns } from "../cells.ts";

/** `mine`, changed as `base` has changed into `theirs`. Undefined where both changed one cell, or rows cannot be matched. */
export function merge(base: Cells, theirs: Cells, mine: Cells): Cells | undefined {
  const key = keyColumns(base, theirs);
  if (!key?.every((name) => mine.names.includes(name)) || mine.top.length !== 1 || mine.decimal) return undefined;
  const [baseRows, theirRows, myRows] = [byKey(base, key), byKey(theirs, key), byKey(mine, key)];
  // A row that is here twice would have only one of its copies corrected.
  if ([...myRows.keys()].some((row) => row.includes("\n"))) return undefined;

  const isKept = (name: string): boolean => theirs.names.includes(name) || !base.names.includes(name);
  const added = theirs.names.filter((name) => !base.names.includes(name) && !mine.names.includes(name));
  const names = [...mine.names.filter(isKept), ...added];
  const everyName = [...new Set([...mine.names, ...theirs.names, ...base.names])];
  const rows: string[][] = [];
  for (const row of new Set([...myRows.keys(), ...theirRows.keys()])) {
    const [was, now, own] = [baseRows.get(row), theirRows.get(row), myRows.get(row)];
    const merged = new Map<string, string>();
    for (const name of everyName) {
      const [before = "", after = "", typed = ""] = [
        cell(base, was, name),
        cell(theirs, now, name),
        cell(mine, own, name),
      ];
      const isBlanked = ((was && !own) || !mine.names.includes(name)) && base.names.includes(name);
      if (after !== before && after !== typed && (typed !== before || isBlanked)) return undefined;
      merged.set(name, after === before ? typed : after);
    }
    const isGone = was && !(now && own);
    // A row that has gone, or has a new key, would take the user's figures with it.
    if (isGone && [...merged.values()].some(Boolean)) return undefined;
    if (!isGone) rows.push(names.map((name) => merged.get(name) ?? ""));
  }
  return { names, top: [names.map((name) => cell(mine, mine.top[0], name) ?? name)], rows };
}
