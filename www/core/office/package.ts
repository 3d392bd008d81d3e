// What a workbook and a document share: Office Open XML's zip of parts.
import { strToU8, zipSync } from "fflate";

export const SCHEMAS = "http://schemas.openxmlformats.org";
export const RELATIONS = `${SCHEMAS}/officeDocument/2006/relationships`;

/** A user's text as it may stand in an element or an attribute. */
export function escaped(text: string): string {
  return text
    .replace(/(?![\t\n])[\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu, " ")
    .replace(/[&<>"]/g, (sign) => `&#${sign.charCodeAt(0)};`);
}

/** The first is `rId1`. */
export function relationships(targets: { path: string; kind: string }[]): string {
  const each = targets.map(
    ({ path, kind }, at) => `<Relationship Id="rId${at + 1}" Type="${RELATIONS}/${kind}" Target="${path}"/>`,
  );
  return `<Relationships xmlns="${SCHEMAS}/package/2006/relationships">${each.join("")}</Relationships>`;
}

/** One that is text is XML, and one with a `type` is listed as that. */
export interface Part {
  path: string;
  content: string | Uint8Array;
  type?: string;
}

/** The first is the main part. The page leaves this to a worker. */
export function zipped(parts: Part[]): Uint8Array {
  const types = parts.map(({ path, type }) =>
    type
      ? `<Override PartName="/${path}" ContentType="application/vnd.openxmlformats-officedocument.${type}+xml"/>`
      : "",
  );
  const listed = `<Types xmlns="${SCHEMAS}/package/2006/content-types"><Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/><Default Extension="png" ContentType="image/png"/>${types.join("")}</Types>`;
  const all = [
    { path: "[Content_Types].xml", content: listed },
    { path: "_rels/.rels", content: relationships([{ path: parts[0]?.path ?? "", kind: "officeDocument" }]) },
    ...parts,
  ];
  const file = ({ path, content }: Part): [string, Uint8Array | [Uint8Array, { level: 0 }]] => [
    path,
    typeof content === "string"
      ? strToU8(`<?xml version="1.0" encoding="UTF-8"?>\n${content}`)
      : [content, { level: 0 }],
  ];
  return zipSync(Object.fromEntries(all.map(file)));
}
