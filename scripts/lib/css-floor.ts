// Holds the styles to the oldest browsers that docs/embedding.md names, by MDN's compatibility data.
import type { CompatData, Identifier } from "@mdn/browser-compat-data/types";
import { type CssNode, parse, walk } from "css-tree";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { root } from "./shell.ts";

const { css } = createRequire(import.meta.url)("@mdn/browser-compat-data") as CompatData;

/** A browser that lacks one of these loses nothing: it has a prefixed form or another font, or breaks its printed pages elsewhere. */
const HARMLESS = /^(print-color-adjust|font-family:|break-after:|@page)/;

function floor(): [browser: "chrome" | "firefox" | "safari", version: number][] {
  const stated = readFileSync(`${root}docs/embedding.md`, "utf8");
  const version = (name: string): number => Number(new RegExp(`needs.* ${name} ([\\d.]*\\d)`).exec(stated)?.[1]);
  return [
    ["chrome", version("Chrome")],
    ["firefox", version("Firefox")],
    ["safari", version("Safari")],
  ];
}

/** Functions are listed under the types that they give, at any depth. */
function findType(name: string, under: Identifier | undefined, depth = 3): Identifier | undefined {
  const kinds = Object.entries(under ?? {}).flatMap(([key, value]) =>
    key === "__compat" || depth === 0 ? [] : [value as Identifier],
  );
  const found = kinds.map((kind) => findType(name, kind, depth - 1)).find(Boolean);
  return name === "color" ? under?.color?.color : (under?.[name] ?? found);
}

function feature(node: CssNode, property = ""): [name: string, data: Identifier | undefined] | undefined {
  switch (node.type) {
    case "Atrule":
      return [`@${node.name}`, css["at-rules"]?.[node.name]];
    case "PseudoClassSelector":
    case "PseudoElementSelector":
      return [`:${node.name}`, css.selectors?.[node.name]];
    case "NestingSelector":
      return ["nesting", css.selectors?.nesting];
    case "Declaration":
      return [node.property, css.properties?.[node.property]];
    case "Function":
      return [`${node.name}()`, findType(node.name, css.types)];
    case "Identifier":
      return [`${property}: ${node.name}`, css.properties?.[property]?.[node.name]];
    case "Dimension":
      return [node.unit, css.types?.length?.[node.unit]];
    case "Operator":
      return property === "content" && node.value === "/"
        ? ["content's / text", css.properties?.content?.alt_text]
        : undefined;
    default:
      return undefined;
  }
}

/** What the text uses, outside `@supports`, that one of the oldest browsers lacks. */
export function tooNew(text: string): string[] {
  const [found, browsers] = [new Set<string>(), floor()];
  walk(parse(text, { parseCustomProperty: true }), function (node) {
    if (node.type === "Atrule" && node.name === "supports") return walk.skip;
    const [name = "", data] = feature(node, this.declaration?.property) ?? [];
    const support = HARMLESS.test(name) ? undefined : data?.__compat?.support;
    for (const [browser, version] of support ? browsers : []) {
      const has = [support?.[browser] ?? []]
        .flat()
        .some(
          ({ version_added: added, prefix, flags, alternative_name: alias }) =>
            !prefix && !flags && !alias && parseFloat(String(added).replace("≤", "")) <= version,
        );
      if (!has) found.add(`${name} is not in ${browser} ${version}`);
    }
    return undefined;
  });
  return [...found];
}
