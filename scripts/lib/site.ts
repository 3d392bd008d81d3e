// The static site: the hosted page, the one-file page, the iframe page and the sample agency page.
import { Resvg } from "@resvg/resvg-js";
import { createHash } from "node:crypto";
import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { classicScript, type Element, minifiedCss, shortHash } from "./element.ts";
import { root } from "./shell.ts";

export const site = join(root, "site");

const source = (path: string): string => readFileSync(join(root, path), "utf8");
const hash = (content: string | Buffer): string => `sha256-${createHash("sha256").update(content).digest("base64")}`;

/** Inside a script element these would end it early or stop it ending. Within JavaScript strings the escape is the same text. */
const inlineSafe = (script: string): string => script.replace(/<(?=!--|\/?script)/gi, "\\x3C");

interface PageParts {
  head: string;
  /** The element's address, when it is not among the inline scripts. */
  external?: string;
  inline: string[];
  /** What the page's Content-Security-Policy allows beyond its own script and style. */
  allow: string;
}

async function page(template: string, { head, external, inline, allow }: PageParts): Promise<string> {
  const [style, scripts] = [await minifiedCss(join(root, "www/site/page.css")), inline.map(inlineSafe)];
  const allowed = [...(external ? ["self"] : []), "wasm-unsafe-eval", ...scripts.map(hash)]
    .map((one) => `'${one}'`)
    .join(" ");
  const policy = `default-src 'none'; base-uri 'none'; form-action 'none'; script-src ${allowed}; style-src '${hash(style)}'; ${allow}`;
  const parts: Record<string, string> = {
    head: `<meta http-equiv="Content-Security-Policy" content="${policy}" />${head}<style>${style}</style>`,
    icon: source("www/site/icon.svg"),
    scripts:
      (external ? `<script src="${external}"></script>` : "") +
      scripts.map((script) => `<script>${script}</script>`).join(""),
  };
  return source(template).replace(/<!-- (\w+) -->/g, (_, name: string) => parts[name] ?? "");
}

function manifest(): string {
  const icons = [192, 512].map((size) => ({ src: `icon-${size}.png`, sizes: `${size}x${size}`, type: "image/png" }));
  const colours = { theme_color: "#0c3a4f", background_color: "#f3f6f8" };
  return JSON.stringify({
    name: "Fishwheel",
    short_name: "Fishwheel",
    start_url: "./",
    scope: "./",
    display: "standalone",
    ...colours,
    icons,
  });
}

export async function buildSite({ script, shell, core }: Element, folder = site): Promise<void> {
  const icon = source("www/site/icon.svg");
  const png = (value: number): Buffer =>
    new Resvg(icon, { fitTo: { mode: "width", value }, font: { loadSystemFonts: false } }).render().asPng();
  // The version in the address keeps a browser from pairing this page with an older script.
  const external = `page.js?v=${shortHash(shell)}`;
  const hosted = {
    external,
    allow: "worker-src 'self' blob:; connect-src 'self'; img-src 'self'; manifest-src 'self'",
  };
  const links = `<link rel="icon" href="icon.svg" /><link rel="preload" href="${core.address}" as="fetch" crossorigin />`;
  const installLinks =
    '<link rel="manifest" href="manifest.webmanifest" /><link rel="apple-touch-icon" href="icon-192.png" />';

  const offline: Record<string, string | Buffer> = {
    [external]: shell,
    [core.address]: core.bytes,
    "index.html": await page("index.html", {
      ...hosted,
      head: links + installLinks,
      inline: [await classicScript("www/site/page.ts")],
    }),
    "embed.html": await page("www/site/embed.html", {
      ...hosted,
      head: links,
      inline: [await classicScript("www/site/embed.ts")],
    }),
    "manifest.webmanifest": manifest(),
    "icon.svg": icon,
  };
  const hashes = JSON.stringify(
    Object.fromEntries(Object.entries(offline).map(([address, content]) => [address, hash(content)])),
  );
  const define = { FILES: hashes, VERSION: JSON.stringify(shortHash(hashes)) };
  const files = {
    ...offline,
    "fishwheel.js": script,
    // Only installing needs these, and the browser then keeps its own copy.
    "icon-192.png": png(192),
    "icon-512.png": png(512),
    "service-worker.js": await classicScript("www/site/service-worker.ts", { define }),
    "fishwheel.html": await page("index.html", {
      head: `<link rel="icon" href="data:image/svg+xml,${encodeURIComponent(icon)}" />`,
      inline: [script],
      allow: "worker-src blob:; img-src data:",
    }),
    "agency.html": source("www/site/agency.html"),
    "agency.css": source("www/site/agency.css"),
    "sample.fishwheel.json": source("www/site/sample.fishwheel.json"),
  };
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  for (const [address, content] of Object.entries(files))
    writeFileSync(join(folder, address.replace(/\?.*/, "")), content);
}
