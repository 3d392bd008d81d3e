// Tables of text and numbers as an Office Open XML workbook. Text is stored as text, so it never becomes a formula.
// A full workbook library would add a tenth to the download, and none of its other features is needed.
import type { ResultTable } from "../../api/types.ts";
import { inputError } from "../errors.ts";
import { escaped, RELATIONS, relationships, SCHEMAS, zipped } from "./package.ts";

const [MOST_ROWS, MOST_COLUMNS, LONGEST_CELL] = [1_048_576, 16_384, 32_767];

const MAIN = `xmlns="${SCHEMAS}/spreadsheetml/2006/main"`;

const DECIMALS = [1, 2, 3, 4, 5, 6];

/**
 * Style 1 is bold, and style 1 + n shows n decimals. Excel insists on the two fills and the border.
 * As a constant it would be bundled into the page, which writes no workbook.
 */
const styles = (): string => `<styleSheet ${MAIN}>
<numFmts>${DECIMALS.map((n) => `<numFmt numFmtId="${163 + n}" formatCode="0.${"0".repeat(n)}"/>`).join("")}</numFmts>
<fonts><font><sz val="11"/><name val="Calibri"/></font><font><b/><sz val="11"/><name val="Calibri"/></font></fonts>
<fills><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill></fills>
<borders><border/></borders><cellStyleXfs><xf/></cellStyleXfs><cellXfs><xf xfId="0"/><xf xfId="0" fontId="1" applyFont="1"/>${DECIMALS.map((n) => `<xf xfId="0" numFmtId="${163 + n}" applyNumberFormat="1"/>`).join("")}</cellXfs>
<cellStyles><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles></styleSheet>`;

/** One sheet for each table, named after it. */
export function xlsx(tables: ResultTable[]): Uint8Array {
  const sheets = tables.map((table, at) => ({
    path: `worksheets/sheet${at + 1}.xml`,
    kind: "worksheet",
    xml: worksheet(table),
  }));
  const parts = [...sheets, { path: "styles.xml", kind: "styles", xml: styles() }];
  const listed = sheetNames(tables).map(
    (name, at) => `<sheet name="${name}" sheetId="${at + 1}" r:id="rId${at + 1}"/>`,
  );
  return zipped([
    {
      path: "xl/workbook.xml",
      type: "spreadsheetml.sheet.main",
      content: `<workbook ${MAIN} xmlns:r="${RELATIONS}"><bookViews><workbookView/></bookViews><sheets>${listed.join("")}</sheets></workbook>`,
    },
    { path: "xl/_rels/workbook.xml.rels", content: relationships(parts) },
    ...parts.map(({ path, kind, xml }) => ({ path: `xl/${path}`, type: `spreadsheetml.${kind}`, content: xml })),
  ]);
}

/** Sheet names are unique, at most 31 characters long, and free of punctuation. Excel keeps "History" for itself. */
function sheetNames(tables: ResultTable[]): string[] {
  const taken = new Set(["history", ""]);
  return tables.map((table) => {
    const stem = table.name
      .replace(/[^a-z0-9]+/gi, " ")
      .toLowerCase()
      .slice(0, 27)
      .trim();
    let name = stem;
    for (let copy = 2; taken.has(name); copy++) name = `${stem} ${copy}`.trim();
    taken.add(name);
    return name;
  });
}

function worksheet({ title, note, columns, rows, display }: ResultTable): string {
  const all = [columns, ...rows, [], [title], [note || null]];
  if (all.length > MOST_ROWS || all.some((row) => row.length > MOST_COLUMNS)) {
    throw inputError(`"${title}" is too large for a workbook's sheet.`, "Download the tables as CSV instead.");
  }
  const width = (at: number): number =>
    Math.min(
      Math.max(
        11,
        ...all
          .slice(0, Math.min(rows.length + 1, 200))
          .map((row) => (typeof row[at] === "string" ? row[at].length : 0)),
      ),
      70,
    );
  const widths = Array.from(
    { length: Math.max(columns.length, 1) },
    (_, at) => `<col min="${at + 1}" max="${at + 1}" width="${width(at) + 1}" customWidth="1"/>`,
  );
  const lines = all.map(
    (row, down) =>
      `<row r="${down + 1}">${row.map((value, across) => cell(value, across, down, display[down - 1]?.[across])).join("")}</row>`,
  );
  const frozenHeader =
    '<sheetViews><sheetView workbookViewId="0"><pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/></sheetView></sheetViews>';
  return `<worksheet ${MAIN}>${frozenHeader}<cols>${widths.join("")}</cols><sheetData>${lines.join("")}</sheetData></worksheet>`;
}

function cell(value: string | number | null, column: number, row: number, shown = ""): string {
  if (value === null) return "";
  const place = `r="${letters(column)}${row + 1}"`;
  // A closing zero may be part of what was written, as in age 1.0.
  const decimals = Number(shown) === value ? /\.(\d{0,5}0)$/.exec(shown)?.[1]?.length : undefined;
  if (typeof value === "number") return `<c ${place}${decimals ? ` s="${1 + decimals}"` : ""}><v>${value}</v></c>`;
  const text = escaped(value.slice(0, LONGEST_CELL).replace(/_(?=x[0-9a-f]{4}_)/gi, "_x005F_"));
  return `<c ${place} t="inlineStr"${row === 0 ? ' s="1"' : ""}><is><t xml:space="preserve">${text}</t></is></c>`;
}

/** 0 is A, and 26 is AA. */
function letters(column: number): string {
  return (column >= 26 ? letters(Math.floor(column / 26) - 1) : "") + String.fromCharCode(65 + (column % 26));
}
