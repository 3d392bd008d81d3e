// The pages of docs/ as HTML, for the element to carry offline, and the glossary and sources that they hold.
import { Marked, type Token } from "marked";
import { readdirSync, readFileSync } from "node:fs";
import { join, posix } from "node:path";
import temml from "temml";
import type { References } from "../../www/core/office/document.ts";
import { withSubscripts } from "../../www/core/symbols.ts";
import { root } from "./shell.ts";

interface Page {
  title: string;
  sections: { heading: string; html: string }[];
}

const FOR_CONTRIBUTORS = ["benchmarks.md", "developing.md"];

export function manualPages(): Record<string, Page> {
  const inFolder = (folder: string): string[] =>
    readdirSync(join(root, "docs", folder))
      .filter((file) => file.endsWith(".md"))
      .map((file) => posix.join(folder, file));
  const paths = [...inFolder("methods"), ...inFolder(".").filter((path) => !FOR_CONTRIBUTORS.includes(path))];
  return Object.fromEntries(paths.map((path) => [path, page(path, paths)]));
}

export function references(): References {
  const read = (path: string): string => readFileSync(join(root, "docs", path), "utf8");
  const rows = read("glossary.md")
    .split("\n")
    .filter((line) => line.startsWith("| "))
    .slice(1);
  const glossary = rows.map((row) => {
    const [name = "", meaning = "", others = ""] = row
      .split("|")
      .slice(1)
      .map((cell) => cell.trim());
    const usual = /^[A-Z][a-z]/.test(name) ? name.toLowerCase() : name;
    return { name, meaning, forms: [usual, ...others.split(", ").filter(Boolean)] };
  });
  const sources = readdirSync(join(root, "docs/methods")).map((file): [string, string[]] => {
    const listed =
      read(`methods/${file}`)
        .split(/^## Sources$/m)[1]
        ?.match(/(?<=^- ).*/gm) ?? [];
    return [
      file.replace(".md", ""),
      listed.map((item) => item.replace(/\[(.*?)\]\(.*?\)/g, "$1").replace(/[`*]/g, "")),
    ];
  });
  return { glossary, sources: Object.fromEntries(sources) };
}

/** One line of MathML for each line of TeX. A strict policy allows no style attribute, and none is needed. */
function formulas(tex: string): string {
  const line = (source: string): string =>
    temml
      .renderToString(`\\displaystyle ${source}`, { throwOnError: true, wrap: "none" })
      .replace(/ (style|class)="[^"]*"/g, "");
  const lines = tex.split(/\\\\\n/).map((source) => `<p>${line(source)}</p>`);
  return `<div class="formulas scroll" tabindex="0">${lines.join("")}</div>`;
}

function page(path: string, paths: string[]): Page {
  const marked = new Marked({
    renderer: {
      html: () => "",
      code: ({ lang, text }) => lang === "math" && formulas(text),
      text(token) {
        if ("tokens" in token && token.tokens) return false;
        const plain = (text: string): string => text.replace(/[&<]/g, (sign) => `&#${sign.charCodeAt(0)};`);
        return withSubscripts(token.text, plain, (piece) => `<sub>${piece}</sub>`).join("");
      },
      // The page asks nothing of any server, so only links within the manual stay links.
      link({ href, tokens }) {
        const target = posix.join(posix.dirname(path), href.replace(/#.*/, "") || posix.basename(path));
        const text = this.parser.parseInline(tokens);
        return paths.includes(target) ? `<a href="#" data-page="${target}">${text}</a>` : text;
      },
    },
  });
  let title = path;
  const sections: { heading: string; tokens: Token[] }[] = [{ heading: "", tokens: [] }];
  for (const token of marked.lexer(readFileSync(join(root, "docs", path), "utf8"))) {
    if (token.type === "heading" && token.depth === 1) title = String(token.text);
    else if (token.type === "heading" && token.depth === 2) sections.push({ heading: String(token.text), tokens: [] });
    else sections.at(-1)?.tokens.push(token);
  }
  // What scrolls sideways on a phone must be reachable by keyboard.
  const html = (tokens: Token[]): string =>
    marked
      .parser(tokens)
      .replaceAll("<pre>", '<pre tabindex="0">')
      .replaceAll("<table>", '<div class="scroll" tabindex="0"><table>')
      .replaceAll("</table>", "</table></div>")
      .replace(/<(\/?)h3>/g, "<$1h4>");
  return { title, sections: sections.map(({ heading, tokens }) => ({ heading, html: html(tokens) })) };
}
