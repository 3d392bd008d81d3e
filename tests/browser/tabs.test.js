// Several tabs, frames and stocks on one device.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { assertAccessible } from "./accessible.js";
import { agencyPage } from "./agency.js";
import { file, pasteAtDoor } from "./flows.js";
import { Calculator, host, pageTest } from "./harness.js";
import { breakStorage, faultyStorage, mendStorage, saved } from "./storage.js";

/** Bailey's estimate from this table is `marked` × 10, and Chapman's 9 more. */
const table = (marked) => `marked,examined,recaptured\n${marked},99,9\n`;
const shows = ({ root }, text) => root.locator(".outcome:not(.stale) .headlines").getByText(text).first().waitFor();

async function enter(calculator, marked) {
  await calculator.table("experiments").locator(".paste").fill(table(marked));
  await shows(calculator, (10 * marked).toLocaleString("en-US"));
}

pageTest("a tab follows another's changes, and Undo names them before it takes them back", async ({ open }) => {
  const [first, second] = [await open("mark-recapture"), await open("mark-recapture")];
  await Promise.all([first.report(), second.report()]);
  await enter(first, 100);
  await shows(second, "1,000");
  await second.choose("sample-size");
  await enter(first, 200);
  await saved(first);
  await second.choose("mark-recapture");
  assert.deepEqual(await second.headlines(), ["2,000"]);
  await enter(second, 300);
  await shows(first, "3,000");
  assert.match(await first.button("Undo").getAttribute("title"), /another tab/);
});

pageTest("changes that clash are both kept, and the user chooses", async ({ open, context }) => {
  await context.addInitScript(faultyStorage);
  const [first, second] = [await open("mark-recapture"), await open("mark-recapture")];
  await Promise.all([first.report(), second.report()]);
  await breakStorage(second, { isClosed: true });
  await enter(second, 200);
  await enter(first, 100);
  await saved(first);
  await mendStorage(second);
  await second.root.getByText("Differs from another tab").waitFor();
  assert.deepEqual(await (await open("mark-recapture")).headlines(), ["1,000"]);

  await second.button("Keep this tab's").click();
  await shows(first, "2,000");
  await first.root.getByText("Earlier versions").click();
  await first.button(/From another tab/).click();
  assert.deepEqual(await first.headlines(), ["1,000"]);
});

pageTest("each start from a table is its own entry, and so is what it hands on", async ({ open }) => {
  const start = async (name, marked) => {
    const calculator = await open("");
    await calculator.root.getByLabel("Choose files").setInputFiles(file(name, table(marked)));
    await calculator.root.locator('[data-suggestion="mark-recapture"]').dblclick();
    await calculator.button("Add harvests to get the total run").click();
    await calculator.showing("run-accounting");
    await saved(calculator);
    return calculator;
  };
  const [first] = [await start("north.csv", 99), await start("south.csv", 199)];
  await first.page.reload();
  assert.equal((await first.estimate("escapement")).value, 999);
  await first.choose("mark-recapture");
  assert.equal((await first.estimate("abundance")).value, 999);

  await first.button("Start page").click();
  const entries = first.root.locator(".shelf li");
  assert.equal(await entries.count(), 4);
  await assertAccessible(first);
  await entries
    .filter({ hasText: /Mark–recapture\s+north/ })
    .getByRole("button", { name: "Delete" })
    .click();
  await entries
    .filter({ hasText: /Mark–recapture\s+south/ })
    .locator(".link")
    .click();
  assert.equal((await first.estimate("abundance")).value, 1999);
});

pageTest("an address of work that is not on this device opens no example in its place", async ({ open }) => {
  const calculator = await open("mark-recapture&work=own-1-2");
  await calculator.root.getByText("That analysis is not on this device").waitFor();
  await pasteAtDoor(calculator, table(99));
  await calculator.root.locator("[data-suggestion]").first().waitFor();
});

pageTest("two frames of one method keep their own work", async (tools) => {
  const frames = readFileSync(new URL("../saved/pages/frames.html", import.meta.url), "utf8");
  const { page } = await agencyPage(tools, frames.replaceAll("embed.html", `${host.url}embed.html`));
  const [first, second] = [0, 1].map(
    (at) => new Calculator(page, page.frameLocator("iframe").nth(at).locator("fishwheel-calculator")),
  );
  await enter(first, 100);
  await enter(second, 200);
  await Promise.all([saved(first), saved(second)]);
  await page.reload();
  assert.deepEqual([await first.headlines(), await second.headlines()], [["1,000"], ["2,000"]]);
});

pageTest(
  "passage: a question stays open until it is answered, even where the answer is the default",
  async ({ open }) => {
    const hours = Array.from({ length: 48 }, (_, at) => `2024-07-0${at < 24 ? 1 : 2},${at % 24}:00,${5 + (at % 4)}`);
    const first = await open("passage");
    await first.button("Start empty").click();
    await first.paste("counts", ["date,hour,count", ...hours].join("\n"));
    await first.button(/60 minutes/).waitFor();
    await saved(first);
    const second = await open(first.page.url());
    assert.equal((await second.report()).provisional, true);

    await first.button(/60 minutes/).click();
    await second.root.getByText("changed in another tab").waitFor();
    assert.equal((await second.report()).provisional, false);
    await first.page.reload();
    assert.equal((await first.report()).provisional, false);
  },
);

async function addHarvest(calculator) {
  await calculator.button("Add harvests to get the total run").click();
  await calculator.showing("run-accounting");
  await calculator.paste("components", "year,count,sport\n2020,1000,222");
  await shows(calculator, "1,222");
  await saved(calculator);
}

pageTest("a hand-off that replaces the user's work says so, and can be undone", async ({ open }) => {
  const calculator = await open("mark-recapture");
  await enter(calculator, 100);
  await addHarvest(calculator);
  await calculator.page.goBack();
  await calculator.button("Add harvests to get the total run").click();
  const message = calculator.root.locator(".toast", { hasText: "replaced what you had here" });
  await message.getByRole("button", { name: "Undo" }).click();
  await shows(calculator, "1,222");
});

pageTest("a reload inside a link gives the method that the reader had gone on to", async ({ open }) => {
  const sender = await open("mark-recapture");
  await enter(sender, 100);
  await sender.button("Share").click();
  await sender.root.getByText("Anyone with the link has the data").waitFor();
  await sender.button("Copy link").click();
  const link = await sender.clipboard();
  await shows(await open(`${link}&show=run-accounting`), "1,000");
  const reader = await open(link);
  await addHarvest(reader);
  await reader.page.reload();
  await shows(reader, "1,222");
  await reader.page.goBack();
  await reader.showing("mark-recapture");
  await shows(reader, "1,000");
});
