// A comparison as a sentence and tables, for the page and the command alike.
import type { Estimate, ResultTable } from "../../api/types.ts";
import { numberText } from "../numbers.ts";
import { fullLabel, plainTable } from "../report.ts";
import type { Comparison } from "./compare.ts";

type Cell = readonly [value: string | number | null, shown: string];

const text = (value: string | null): Cell => [value, value ?? ""];

/** To as many decimals as `like` is shown with, or more where a change would otherwise read as none. */
function number(value: number | null, like: Estimate, signed = false): Cell {
  if (value === null) return text(null);
  const isPercent = like.display.value.endsWith("%");
  const [shown, decimals] = [isPercent ? 100 * value : value, /\.(\d+)/.exec(like.display.value)?.[1]?.length ?? 0];
  const isSmall = shown !== 0 && (Math.abs(shown) < 10 ** -decimals || like.display.value.includes("e"));
  const digits = numberText(shown, isSmall ? { significant: 2 } : { fixed: decimals });
  const unit = isPercent ? (signed ? " points" : "%") : "";
  return [value, (signed && shown > 0 ? "+" : "") + digits + unit];
}

function table(name: string, title: string, note: string, columns: string[], cells: Cell[][]): ResultTable {
  const rows = cells.map((row) => row.map(([value]) => value));
  return {
    ...plainTable(name, title, columns, rows),
    note,
    display: cells.map((row) => row.map(([, shown]) => shown)),
  };
}

export function comparisonSummary({ headline, differences }: Comparison): string {
  if (differences.length === 0) return "The two have the same cells and options.";
  const count = `${differences.length === 1 ? "There is 1 difference" : `There are ${differences.length} differences`}.`;
  if (!headline) return `${count} The two have no headline in common, so no change is split among them.`;
  const { before, after } = headline;
  const [was, now] = [fullLabel(before), fullLabel(after)];
  if (was !== now) return `${was} was ${before.display.value}, and ${now} is ${after.display.value}. ${count}`;
  if (before.value === after.value) return `${now} stays at ${after.display.value}. ${count}`;
  return `${now} goes from ${before.display.value} to ${after.display.value}. ${count}`;
}

export function comparisonTables({ headline, differences, steps }: Comparison): ResultTable[] {
  const isProject = new Set([...steps.map(({ title }) => title), ...differences.map(({ step }) => step)]).size > 1;
  const inStep = <Item>(step: Item, ...rest: Item[]): Item[] => (isProject ? [step, ...rest] : rest);
  const notes = [
    "Each difference is applied on top of those above it. The effects add up to the whole change, but another order could split it differently.",
    differences.some(({ value }) => value === null) &&
      "A difference with no figure gives no result until the next is applied too, so its effect is counted there.",
    "Where a method draws random numbers, a small effect may be only simulation error.",
  ];
  const split =
    headline &&
    table(
      "split",
      `What moved ${fullLabel(headline.after)}`,
      notes.filter(Boolean).join(" "),
      inStep("Step", "Difference", "Effect", "Then"),
      differences.map(({ step, what, value, effect }) =>
        inStep(text(step), text(what), number(effect, headline.after, true), number(value, headline.after)),
      ),
    );
  const cells = differences.flatMap(({ step, what, changes }) =>
    (changes.length > 0 ? changes : [{ row: "", column: "", before: null, after: null }]).map(
      ({ row, column, before, after }) => inStep(step, what, row, column, before, after).map(text),
    ),
  );
  const beside = ({ before, after }: Comparison["steps"][number]["estimates"][number]): Cell[][] => {
    const [either, change] = [after ?? before, before && after && after.value - before.value];
    const one = (estimate: Estimate | null): Cell[] => [
      [estimate?.value ?? null, estimate?.display.value ?? ""],
      text(estimate?.display.interval ?? null),
    ];
    return either ? [[text(fullLabel(either)), ...one(before), ...one(after), number(change, either, true)]] : [];
  };
  const columns = ["Estimate", "Before", "Interval before", "After", "Interval after", "Change"];
  return [
    ...(split && differences.length > 0 ? [split] : []),
    ...(cells.length > 0
      ? [
          table(
            "changes",
            "Cells and options that differ",
            "",
            inStep("Step", "Difference", "Row", "Column or option", "Before", "After"),
            cells,
          ),
        ]
      : []),
    ...steps.map(({ title, estimates }, at) => ({
      ...table(`estimates-${at + 1}`, `Estimates side by side: ${title}`, "", columns, estimates.flatMap(beside)),
      folded: isProject && title !== headline?.step,
    })),
  ];
}
