// Works in a release's own page, and keeps what it stored in tests/saved/COMMIT: files, links and the browser's database.
// tests/browser/upgrade.test.js opens all of it in the present build. The data are made up.
import { cpSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { FrameLocator, Page } from "playwright-core";
import { launchChromium } from "./lib/browsers.ts";
import { builtRelease } from "./lib/release.ts";
import { serve } from "./lib/server.ts";
import { root, stop } from "./lib/shell.ts";

const commit = process.argv[2] ?? stop("Name the commit that was released.");
const [saved, folder] = [join(root, "tests/saved"), mkdtempSync(join(tmpdir(), "fishwheel-"))];
const out = join(saved, commit);
mkdirSync(out, { recursive: true });
cpSync(join(builtRelease(commit), "site"), folder, { recursive: true });
cpSync(join(saved, "pages"), folder, { recursive: true });
const [host, browser] = [await serve(folder), await launchChromium()];
const context = await browser.newContext({ permissions: ["clipboard-read", "clipboard-write"] });

async function open(address: string): Promise<Page> {
  const page = await context.newPage();
  await page.goto(host.url + address);
  return page;
}

async function shows(page: Page | FrameLocator, text: string): Promise<void> {
  await page.locator(".outcome:not(.stale)").getByText(text).first().waitFor();
  await page.getByText("Saved on this device").waitFor();
}

/** Bailey's estimate, which the example has chosen, is then 10 times `marked`. */
async function count(page: Page | FrameLocator, marked: number): Promise<void> {
  await page.locator('[data-table="experiments"] .paste').fill(`marked,examined,recaptured\n${marked},99,9`);
  await shows(page, (10 * marked).toLocaleString("en-US"));
}

/** Gives the link's fragment. */
async function keep(page: Page, name: string): Promise<string> {
  const click = (label: string): Promise<void> => page.getByRole("button", { name: label, exact: true }).click();
  const [download] = await Promise.all([page.waitForEvent("download"), click("Save")]);
  await download.saveAs(join(out, `${name}.fishwheel.json`));
  await click("Share");
  await click("Copy link");
  const { hash } = new URL(await page.locator(".share textarea").inputValue());
  writeFileSync(join(out, `${name}.link`), `${hash}\n`);
  await click("Share");
  return hash;
}

const own = await open("#mark-recapture");
await own.locator("#option-level").fill("0.8");
await count(own, 100);
const link = await keep(own, "analysis");
await count(own, 200);
await count(await open(link), 300);

const goal = await open("#percentile-goal");
await goal.locator('[data-table="escapements"] input[type=file]').setInputFiles(join(saved, "workbook.xlsx"));
await goal.getByText("workbook.xlsx").waitFor();
await shows(goal, "goal");
await keep(goal, "workbook");

const hosted = await open("query.html?river=kenai");
await count(hosted, 400);
await count(hosted, 500);
await count((await open("frames.html")).frameLocator("iframe").last(), 600);

const door = await open("");
await door.locator("#title").waitFor();
if (await door.getByText("Start from your table").isVisible()) {
  const mark = async (page: Page, marked: string, run: string): Promise<void> => {
    await page.locator('[data-step="mark-recapture"] button').click();
    await page.locator('[data-table="experiments"]').getByRole("button", { name: "Grid" }).click();
    await page.locator('[data-table="experiments"] [data-cell="1,1"]').fill(marked);
    await page.locator('[data-step="run-accounting"]').getByText(run).first().waitFor();
    await page.getByText("Saved on this device").waitFor();
  };
  await door.getByLabel("Choose files").setInputFiles(join(saved, "version-2.fishwheel.json"));
  await mark(door, "1200", "14,500");
  await mark(await open(await keep(door, "project")), "1300", "15,500");

  const camp = await open("#passage");
  await camp.getByText("Start a log in camp").click();
  await camp.getByRole("button", { name: "Hourly counts on two banks" }).click();
  await camp.locator('.log [id$="-date"]').fill("2025-07-01");
  await camp.locator('.log [id$="-minutes"]').fill("10");
  for (const fish of ["7", "4"]) {
    await camp.locator('.log [id$="-count"]').fill(fish);
    await camp.getByRole("button", { name: "Add", exact: true }).click();
  }
  await camp.getByText("Saved on this device").waitFor();
}

const [origin] = (await context.storageState({ indexedDB: true })).origins as { indexedDB?: unknown }[];
writeFileSync(join(out, "database.json"), `${JSON.stringify(origin?.indexedDB)}\n`);
await Promise.all([browser.close(), host.close()]);
rmSync(folder, { recursive: true });
