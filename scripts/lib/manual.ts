// The pages of docs/ as HTML, for the element to carry offline.
import { Marked, type Token } from "marked";
import { readdirSync, readFileSync } from "node:fs";
import { join, posix } from "node:path";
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

function page(path: string, paths: string[]): Page {
  const marked = new Marked({
    renderer: {
      html: () => "",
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
