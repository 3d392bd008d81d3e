// Paragraphs, numbered tables and numbered figures as a Word document.
// A document library would add a tenth to the download, and none of its other features is needed.
import type { ResultTable } from "../../api/types.ts";
import { withSubscripts } from "../symbols.ts";
import { escaped, RELATIONS, type Part, relationships, SCHEMAS } from "./package.ts";

/** Word's own names, so that a report's template restyles what is pasted into it. */
const STYLES = {
  Normal: ["Normal", '<w:spacing w:after="140" w:line="264" w:lineRule="auto"/>', ""],
  Title: ["Title", '<w:keepNext/><w:spacing w:after="80"/>', '<w:b/><w:sz w:val="36"/>'],
  Heading1: [
    "heading 1",
    '<w:keepNext/><w:spacing w:before="360" w:after="120"/><w:outlineLvl w:val="0"/>',
    '<w:b/><w:sz w:val="28"/>',
  ],
  Heading2: [
    "heading 2",
    '<w:keepNext/><w:spacing w:before="240" w:after="80"/><w:outlineLvl w:val="1"/>',
    '<w:b/><w:sz w:val="24"/>',
  ],
  Caption: ["caption", '<w:keepLines/><w:spacing w:before="160" w:after="120"/>', '<w:sz w:val="20"/>'],
  Note: ["Note", '<w:spacing w:before="60"/>', '<w:sz w:val="18"/>'],
  TableText: [
    "Table Text",
    '<w:spacing w:before="20" w:after="20" w:line="240" w:lineRule="auto"/>',
    '<w:sz w:val="18"/>',
  ],
  Bibliography: ["Bibliography", '<w:ind w:left="400" w:hanging="400"/>', ""],
} as const;

export type Style = keyof typeof STYLES;

export type Block =
  { text: string; lead?: string; style?: Style } | { table: ResultTable } | { png: Uint8Array; caption: string };

const W = `xmlns:w="${SCHEMAS}/wordprocessingml/2006/main"`;
const DRAWING = `${SCHEMAS}/drawingml/2006`;
/** Between the margins of a US letter page, in twentieths of a point. */
const [TEXT_WIDTH, TEXT_HEIGHT] = [9360, 11_500];
const EMU_PER_TWIP = 635;
/** The widths of a letter of table text, and of a cell's margins. */
const [LETTER, PADDING] = [92, 150];
const LONGEST_UNWRAPPED = 34;

export function docx(blocks: Block[]): Part[] {
  const pictures: Uint8Array[] = [];
  let tables = 0;
  const body = blocks.map((block) => {
    if ("text" in block)
      return paragraph((block.lead ? runs(`${block.lead} `, "<w:b/>") : "") + runs(block.text), block.style);
    if ("table" in block) return numberedTable(block.table, ++tables);
    const number = pictures.push(block.png);
    return picture(block.png, number, block.caption) + caption("Figure", number, block.caption);
  });
  const page =
    '<w:sectPr><w:pgSz w:w="12240" w:h="15840"/><w:pgMar w:top="1440" w:right="1440" w:bottom="1440" w:left="1440" w:header="720" w:footer="720" w:gutter="0"/></w:sectPr>';
  const media = pictures.map((content, at) => ({ path: `media/figure${at + 1}.png`, kind: "image", content }));
  const own = [
    { path: "styles.xml", kind: "styles", content: styles() },
    // Without this, Word opens it in compatibility mode.
    {
      path: "settings.xml",
      kind: "settings",
      content: `<w:settings ${W}><w:compat><w:compatSetting w:name="compatibilityMode" w:uri="http://schemas.microsoft.com/office/word" w:val="15"/></w:compat></w:settings>`,
    },
  ];
  return [
    {
      path: "word/document.xml",
      type: "wordprocessingml.document.main",
      content: `<w:document ${W} xmlns:r="${RELATIONS}" xmlns:wp="${DRAWING}/wordprocessingDrawing" xmlns:a="${DRAWING}/main" xmlns:pic="${DRAWING}/picture"><w:body>${body.join("")}${page}</w:body></w:document>`,
    },
    { path: "word/_rels/document.xml.rels", content: relationships([...media, ...own]) },
    ...own.map(({ path, kind, content }) => ({ path: `word/${path}`, type: `wordprocessingml.${kind}`, content })),
    ...media.map(({ path, content }) => ({ path: `word/${path}`, content })),
  ];
}

function styles(): string {
  const each = Object.entries(STYLES).map(([id, [name, ofParagraph, ofText]]) => {
    const [usual, base] = id === "Normal" ? [' w:default="1"', ""] : ["", '<w:basedOn w:val="Normal"/>'];
    return `<w:style w:type="paragraph"${usual} w:styleId="${id}"><w:name w:val="${name}"/>${base}<w:qFormat/><w:pPr>${ofParagraph}</w:pPr><w:rPr>${ofText}</w:rPr></w:style>`;
  });
  const font =
    '<w:rFonts w:ascii="Times New Roman" w:hAnsi="Times New Roman" w:cs="Times New Roman"/><w:sz w:val="22"/><w:lang w:val="en-US"/>';
  return `<w:styles ${W}><w:docDefaults><w:rPrDefault><w:rPr>${font}</w:rPr></w:rPrDefault></w:docDefaults>${each.join("")}</w:styles>`;
}

function runs(text: string, look = ""): string {
  const run = (more: string) => (piece: string) =>
    piece &&
    `<w:r><w:rPr>${look}${more}</w:rPr><w:t xml:space="preserve">${escaped(piece.replace(/\s/g, " "))}</w:t></w:r>`;
  return withSubscripts(text, run(""), run('<w:vertAlign w:val="subscript"/>')).join("");
}

function paragraph(content: string, style: Style = "Normal", more = ""): string {
  return `<w:p><w:pPr><w:pStyle w:val="${style}"/>${more}</w:pPr>${content}</w:p>`;
}

/** The number is a field, so that Word renumbers it inside another report. */
function caption(kind: string, number: number, text: string, more = ""): string {
  const field = `<w:fldSimple w:instr=" SEQ ${kind} \\* ARABIC ">${runs(String(number), "<w:b/>")}</w:fldSimple>`;
  return paragraph(runs(`${kind} `, "<w:b/>") + field + runs(". ", "<w:b/>") + runs(text), "Caption", more);
}

function picture(png: Uint8Array, number: number, description: string): string {
  const header = new DataView(png.buffer, png.byteOffset);
  const [across, down] = [header.getUint32(16), header.getUint32(20)];
  const scale = EMU_PER_TWIP * Math.min(TEXT_WIDTH / across, TEXT_HEIGHT / down);
  const size = `cx="${Math.round(across * scale)}" cy="${Math.round(down * scale)}"`;
  const named = `id="${number}" name="Figure ${number}"`;
  const image = `<pic:pic><pic:nvPicPr><pic:cNvPr ${named}/><pic:cNvPicPr/></pic:nvPicPr><pic:blipFill><a:blip r:embed="rId${number}"/><a:stretch><a:fillRect/></a:stretch></pic:blipFill><pic:spPr><a:xfrm><a:off x="0" y="0"/><a:ext ${size}/></a:xfrm><a:prstGeom prst="rect"><a:avLst/></a:prstGeom></pic:spPr></pic:pic>`;
  const inline = `<wp:inline><wp:extent ${size}/><wp:docPr ${named} descr="${escaped(description)}"/><a:graphic><a:graphicData uri="${DRAWING}/picture">${image}</a:graphicData></a:graphic></wp:inline>`;
  return paragraph(
    `<w:r><w:drawing>${inline}</w:drawing></w:r>`,
    "Normal",
    '<w:keepNext/><w:spacing w:before="200" w:after="0"/><w:jc w:val="center"/>',
  );
}

interface Column {
  at: number;
  isNumber: boolean;
  /** With no number or word broken, and with no cell wrapped. */
  least: number;
  most: number;
}

/** One too wide for the page goes on in further parts, each with the columns that name its rows. */
function numberedTable(table: ResultTable, number: number): string {
  const { title, note, columns, rows, display } = table;
  const width = (texts: string[]): number =>
    PADDING +
    LETTER *
      Math.min(
        texts.reduce((most, { length }) => Math.max(most, length), 2),
        LONGEST_UNWRAPPED,
      );
  const all = columns.map((heading, at): Column => {
    const [cells, isNumber] = [display.map((row) => row[at] ?? ""), rows.some((row) => typeof row[at] === "number")];
    const unbroken = (text: string): string[] => (text.length > 14 && !isNumber ? text.split(" ") : [text]);
    const least = Math.max(width(cells.flatMap(unbroken)), LETTER + width(heading.split(" ")));
    return { at, isNumber, least, most: Math.max(least, width([heading, ...cells])) };
  });
  const keys = all.filter(({ at, isNumber }) => at === 0 || (at === 1 && !isNumber));
  const parts = [[...keys]];
  for (const column of all.slice(keys.length)) {
    const last = parts.at(-1) ?? [];
    if (last.length === keys.length || total([...last, column], "least") <= TEXT_WIDTH) last.push(column);
    else parts.push([...keys, column]);
  }
  const continued = paragraph(runs(`Table ${number}, continued.`), "Caption", "<w:keepNext/>");
  const grids = parts.map((part) => grid(table, part)).join(continued);
  return caption("Table", number, `${title}.`, "<w:keepNext/>") + grids + paragraph(runs(note), "Note");
}

function total(columns: Column[], measure: "least" | "most"): number {
  return columns.reduce((sum, column) => sum + column[measure], 0);
}

function grid({ columns: headings, display }: ResultTable, columns: Column[]): string {
  const [least, most] = [total(columns, "least"), total(columns, "most")];
  const spare = Math.max(Math.min((TEXT_WIDTH - least) / (most - least || 1), 1), 0);
  const wanted = columns.map((column) => column.least + spare * (column.most - column.least));
  const sum = wanted.reduce((sum, width) => sum + width, 0);
  const widths = wanted.map((width) => Math.floor(width * Math.min(TEXT_WIDTH / sum, 1.4)));
  const rule = (side: string): string => `<w:${side} w:val="single" w:sz="6" w:space="0" w:color="000000"/>`;
  const line = (cells: string[], row: number): string => {
    const isHeader = row === 0;
    // A short table stays on one page.
    const keep = isHeader || (display.length <= 12 && row < display.length) ? "<w:keepNext/>" : "";
    const cell = ({ at, isNumber }: Column, place: number): string =>
      `<w:tc><w:tcPr><w:tcW w:w="${widths[place]}" w:type="dxa"/>${isHeader ? `<w:tcBorders>${rule("bottom")}</w:tcBorders><w:vAlign w:val="bottom"/>` : ""}</w:tcPr>${paragraph(runs(cells[at] ?? "", isHeader ? "<w:b/>" : ""), "TableText", keep + (isNumber ? '<w:jc w:val="right"/>' : ""))}</w:tc>`;
    return `<w:tr><w:trPr><w:cantSplit/>${isHeader ? "<w:tblHeader/>" : ""}</w:trPr>${columns.map(cell).join("")}</w:tr>`;
  };
  const margins = '<w:tblCellMar><w:left w:w="70" w:type="dxa"/><w:right w:w="70" w:type="dxa"/></w:tblCellMar>';
  const look = `<w:tblW w:w="${widths.reduce((sum, width) => sum + width, 0)}" w:type="dxa"/><w:tblBorders>${rule("top")}${rule("bottom")}</w:tblBorders><w:tblLayout w:type="fixed"/>${margins}`;
  return `<w:tbl><w:tblPr>${look}</w:tblPr><w:tblGrid>${widths.map((width) => `<w:gridCol w:w="${width}"/>`).join("")}</w:tblGrid>${[headings, ...display].map(line).join("")}</w:tbl>`;
}
