// Screenshots of the built page at desktop and phone width: screenshot.ts METHOD [EXAMPLE] [--dark] [--figures]
// With --figures, every figure of the report is drawn on one sheet as well, grouped ones included.
import { parseArgs } from "node:util";
import { example as loadExample } from "../benches/harness.ts";
import { methods, run } from "../www/core/engine.ts";
import { svg } from "../www/core/export.ts";
import { launchChromium } from "./lib/browsers.ts";
import { serve } from "./lib/server.ts";
import { root, stop } from "./lib/shell.ts";
import { site } from "./lib/site.ts";

const { positionals, values } = parseArgs({
  allowPositionals: true,
  options: { dark: { type: "boolean" }, figures: { type: "boolean" } },
});
const method = methods().find(({ name }) => name === positionals[0]) ?? stop("Name a method.");
const example =
  method.examples.find(({ name }) => name === (positionals[1] ?? name)) ?? stop("There is no such example.");
const [host, browser] = [await serve(site), await launchChromium()];
const path = (suffix: string | number): string => `${root}build/shots/${method.name}-${suffix}.png`;

for (const width of [1280, 390]) {
  const page = await browser.newPage({ viewport: { width, height: 900 }, colorScheme: values.dark ? "dark" : "light" });
  await page.goto(`${host.url}#${method.name}`);
  if (positionals[1]) {
    await page.getByText("Load an example").click();
    await page.getByRole("button", { name: example.title, exact: true }).click();
  }
  await page.locator('.outcome[aria-busy="false"]:not(.stale)').waitFor({ timeout: 300_000 });
  await page.locator(".reading").first().waitFor({ state: "detached" });
  await page.screenshot({ path: path(width), fullPage: true });
  console.log(path(width));
  await page.close();
}
if (values.figures) {
  const page = await browser.newPage({ viewport: { width: 1600, height: 600 } });
  const { figures } = run(loadExample(method.name, example.name));
  await page.setContent(figures.map((figure) => svg(figure, { width: 520, dark: false, standalone: true })).join(""));
  await page.screenshot({ path: path("figures"), fullPage: true });
  console.log(path("figures"));
}
await browser.close();
await host.close();
