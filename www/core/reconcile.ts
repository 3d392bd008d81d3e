// Joining the changes that two tabs made to one piece of work, where neither had seen the other's.
import type { Method } from "../api/types.ts";
import { type Analysis, givenText, isSame, isSameData, methodOf, type TableInput } from "./analysis.ts";
import { isProject, type Project, type Work } from "./project/project.ts";

/** Undefined where they clash, or where one has changed so much that the other's changes may no longer belong. */
export function reconciled(base: Work | undefined, theirs: Work, mine: Work, catalogue: Method[]): Work | undefined {
  if (isProject(theirs) && isProject(mine))
    return base && isProject(base) ? project(base, theirs, mine, catalogue) : undefined;
  if (isProject(theirs) || isProject(mine) || (base && isProject(base))) return undefined;
  return analysis(base, theirs, mine, methodOf(mine, catalogue));
}

/** Whether the two are the same in all that is stored. */
export function isUnchanged(one: Analysis, other: Analysis, method: Method): boolean {
  const rest = ({ options, links = [], example, mixed }: Analysis): string => {
    const published = Object.entries(options).filter(([name]) => name.startsWith("published."));
    return JSON.stringify([published.sort(), links, example, Boolean(mixed)]);
  };
  return one === other || (isSame(method, one, other) && rest(one) === rest(other));
}

/** Whichever has changed. It is in a list, so that a clash can be told from a value that is missing. */
function either<Value>(base: Value, theirs: Value, mine: Value): [Value] | undefined {
  return theirs === base || theirs === mine ? [mine] : mine === base ? [theirs] : undefined;
}

function project(base: Project, theirs: Project, mine: Project, catalogue: Method[]): Project | undefined {
  const outline = ({ steps }: Project): string => steps.map(({ id }) => id).join();
  const [name] = either(base.name, theirs.name, mine.name) ?? [];
  if (name === undefined || outline(theirs) !== outline(base) || outline(mine) !== outline(base)) return undefined;
  const steps = mine.steps.flatMap(({ id, analysis: own }, at) => {
    const other = theirs.steps[at]?.analysis ?? own;
    const joined = analysis(base.steps[at]?.analysis, other, own, methodOf(own, catalogue));
    return joined ? [{ id, analysis: joined }] : [];
  });
  return steps.length === mine.steps.length ? { ...mine, name, steps } : undefined;
}

function analysis(base: Analysis | undefined, theirs: Analysis, mine: Analysis, method: Method): Analysis | undefined {
  if (isUnchanged(theirs, mine, method) || (base && isUnchanged(base, theirs, method))) return mine;
  if (!base) return undefined;
  if (isUnchanged(base, mine, method)) return theirs;
  const all = [base, theirs, mine] as const;
  if (new Set(all.map(({ links = [], example }) => JSON.stringify([links, example]))).size > 1) return undefined;
  const [options, tables] = [{ ...mine.options }, { ...mine.tables }];
  for (const name of Object.keys({ ...base.options, ...theirs.options, ...mine.options })) {
    const [was, other, own] = all.map((one) => givenText(one.options, name));
    if (!either(was, other, own)) return undefined;
    if (other !== was) options[name] = theirs.options[name] ?? null;
  }
  for (const { name } of method.tables) {
    const [was, other, own] = all.map(({ tables }) => tables[name]);
    if (isSameData(was, other) && isSameData(was, own)) continue;
    const joined = table(was, other, own);
    if (!joined) return undefined;
    tables[name] = joined;
  }
  return {
    ...mine,
    tables,
    options: Object.fromEntries(Object.entries(options).filter(([, value]) => value !== null)),
  };
}

/** Each may have added rows at the end, as a log does, and changed a cell of other rows. */
function table(...versions: (TableInput | undefined)[]): TableInput | undefined {
  const [base, theirs, mine] = versions.map((one) =>
    typeof one?.data === "string" ? one.data.split("\n") : undefined,
  );
  if (!base || !theirs || !mine) return undefined;
  const isCorrected = (lines: string[]): boolean =>
    base.every((line, row) => {
      const [was, now] = [line.split("\t"), lines[row]?.split("\t") ?? []];
      const changed = was.filter((cell, at) => cell !== now[at]).length;
      return line === lines[row] || (row > 0 && was.length > 1 && was.length === now.length && changed === 1);
    });
  const shared = base.map((line, row) => either(line, theirs[row], mine[row])?.[0]);
  if (!isCorrected(theirs) || !isCorrected(mine) || shared.includes(undefined)) return undefined;
  const added = theirs.slice(base.length);
  // A row that both have added is one entry, heard of twice.
  const unmatched = [...added];
  const own = mine.slice(base.length).filter((line) => {
    const at = unmatched.indexOf(line);
    return at < 0 || unmatched.splice(at, 1).length === 0;
  });
  return { data: [...shared, ...added, ...own].join("\n") };
}
