import assert from "node:assert/strict";
import { assertAccessible } from "./accessible.js";
import { pageTest } from "./harness.js";
import { breakStorage, faultyStorage, mendStorage, saved } from "./storage.js";

const PHONE = { viewport: { width: 375, height: 700 }, hasTouch: true, isMobile: true };

async function begin(calculator, kind) {
  await calculator.root.getByText("Start a log in camp").tap();
  await calculator.button(kind).tap();
  const form = calculator.root.locator("form.log");
  const field = (name) => form.locator(`input[id$="-${name}"]`);
  await field("date").waitFor();
  return { form, field, values: (...names) => Promise.all(names.map((name) => field(name).inputValue())) };
}

pageTest(
  "passage: each count on two banks takes its digits and one tap, and is saved at once",
  async ({ open }) => {
    const calculator = await open("passage");
    const { form, field, values } = await begin(calculator, "Hourly counts on two banks");
    await field("date").fill("2025-07-31");
    await field("hour").fill("23");
    await field("minutes").fill("10");
    assert.equal(await field("count").getAttribute("inputmode"), "numeric");
    await field("count").tap();
    const enter = async (digits) => {
      await calculator.page.keyboard.type(digits);
      await calculator.button("Add").tap();
    };
    await enter("7");
    assert.deepEqual(await values("date", "hour", "bank", "minutes", "count"), ["2025-07-31", "23", "right", "10", ""]);
    await enter("4");
    assert.deepEqual(await values("date", "hour", "bank"), ["2025-08-01", "0", "left"]);
    await calculator.button("Downstream").tap();
    await enter("1");
    await enter("2");
    await form.locator(".log-total:not(.stale)").getByText("72 fish").waitFor();
    assert.equal((await calculator.estimate("passage")).value, 6 * (7 + 4 - 1 + 2));

    await calculator.root.getByText("Saved on this device").waitFor();
    await calculator.page.reload();
    await field("date").waitFor();
    assert.deepEqual(await values("date", "hour", "bank"), ["2025-08-01", "1", "left"]);
    await field("hour").fill("0:00");
    await field("count").fill("3");
    await form.getByText("already in the log").waitFor();
    await calculator.button("Replace").tap();
    assert.equal((await calculator.estimate("passage")).value, 6 * (7 + 4 + 3 + 2));
    assert.equal(await calculator.page.evaluate(() => document.documentElement.scrollWidth), 375);
  },
  PHONE,
);

pageTest(
  "spawner-surveys: a log gives an escapement once it has a stream life",
  async ({ open }) => {
    const calculator = await open("spawner-surveys");
    const { form, field, values } = await begin(calculator, "Surveys of one stream");
    await field("date").fill("2020-08-01");
    for (const live of ["0", "100", "0"]) {
      await field("live").fill(live);
      await calculator.button("Add").tap();
    }
    assert.deepEqual(await values("date"), ["2020-08-22"]);
    await form.getByText("The stream life is not given").waitFor();
    await calculator.set("stream_life", 10);
    await form.getByText("about 70 fish").waitFor();
  },
  PHONE,
);

async function count({ root }, fish, hour) {
  const form = root.locator("form.log");
  if (hour !== undefined) await form.locator('input[id$="-hour"]').fill(`${hour}:00`);
  await form.locator('input[id$="-count"]').fill(String(fish));
  await form.getByRole("button", { name: "Add", exact: true }).tap();
}

/** A log of whole hours on one bank, with 30 fish in it. */
async function running({ open, context }) {
  await context.addInitScript(faultyStorage);
  const calculator = await open("passage");
  const { field } = await begin(calculator, /^Hourly counts$/);
  await field("minutes").fill("60");
  await count(calculator, 30, 0);
  await saved(calculator);
  return calculator;
}

async function entries(calculator) {
  await calculator.table("counts").getByRole("button", { name: "Text" }).tap();
  const lines = (await calculator.root.locator(".as-text").inputValue()).split("\n").slice(1);
  await calculator.table("counts").getByRole("button", { name: "Log", exact: true }).tap();
  return lines.map((line) => Number(line.split("\t").at(-1))).sort((one, other) => one - other);
}

pageTest(
  "passage: the log goes on saving when its connection dies, and says beside Add when it cannot",
  async (tools) => {
    const calculator = await running(tools);
    await breakStorage(calculator);
    await count(calculator, 300);
    await saved(calculator);
    await breakStorage(calculator, { isClosed: true });
    await count(calculator, 4000);
    const warning = calculator.root.locator("form.log").getByText("Not saved");
    await warning.waitFor();
    assert.deepEqual(
      (await calculator.root.getByLabel("The latest entries").locator(".entry").allInnerTexts()).map(
        (text) => text.split(": ")[1],
      ),
      ["4000 (unsaved)", "300", "30"],
    );
    await assertAccessible(calculator);
    await mendStorage(calculator);
    await warning.waitFor({ state: "detached" });
    await calculator.page.reload();
    assert.deepEqual(await entries(calculator), [30, 300, 4000]);
  },
  PHONE,
);

pageTest(
  "passage: a slip in a log is caught or can be mended, and the start page leads back to it",
  async ({ open }) => {
    const calculator = await open("passage");
    const { form, field, values } = await begin(calculator, "Hourly counts on two banks");
    await field("date").fill("2025-07-01");
    await field("minutes").fill("10");
    await field("bank").fill("right");
    await count(calculator, 1, 8);
    assert.deepEqual(await values("hour", "bank"), ["8:00", "left"]);
    await field("bank").fill("lfet");
    await count(calculator, 2);
    await form.getByRole("alert").getByRole("button", { name: "left" }).tap();
    await calculator.button("Missed").evaluate((button) => {
      button.click();
      return new Promise((resolve) => requestAnimationFrame(() => resolve(button.click())));
    });
    assert.deepEqual(await values("hour", "bank"), ["9:00", "left"]);
    for (const fish of [3, 4, 5]) await count(calculator, fish);
    await form.getByText("3 more of 2025-07-01").tap();
    await assertAccessible(calculator);
    await calculator.button("Edit 2025-07-01, 8:00, right: 1").tap();
    await field("hour").fill("7:00");
    await form.getByRole("button", { name: "Save", exact: true }).tap();
    await calculator.button("Delete 2025-07-01, 9:00, right: missed").tap();
    const told = async () => (await form.locator(".entry").allInnerTexts()).map((text) => text.slice(12)).reverse();
    const kept = ["7:00, right: 1", "8:00, left: 2", "9:00, left: 3", "10:00, right: 4", "10:00, left: 5"];
    assert.deepEqual(await told(), kept);

    await saved(calculator);
    const later = await open("");
    const resume = later.button("Go on counting");
    await resume.waitFor();
    assert.ok((await resume.boundingBox()).y < 400);
    await resume.tap();
    await later.root.locator("form.log").getByText("10:00, left: 5").waitFor();
  },
  PHONE,
);

pageTest(
  "passage: a log's buttons stay in place while the page loads",
  async (tools) => {
    const calculator = await running(tools);
    let arrive;
    const arrival = new Promise((resolve) => (arrive = resolve));
    await tools.context.route(/core-\w+\.bin$/, (route) => arrival.then(() => route.continue()));
    await calculator.page.reload({ waitUntil: "commit" });
    const buttons = calculator.table("counts").locator(".segments button");
    await calculator.table("counts").getByText("Reading…").waitFor();
    const early = await buttons.allInnerTexts();
    arrive();
    await calculator.root.locator("form.log").waitFor();
    assert.deepEqual(early, await buttons.allInnerTexts());
  },
  { ...PHONE, serviceWorkers: "block" },
);

pageTest(
  "passage: a log kept in two tabs has the entries of both",
  async (tools) => {
    const first = await running(tools);
    const second = await tools.open("passage");
    await count(second, 40);
    await first.root.getByText("1:00: 40").waitFor();
    await count(first, 50);
    await second.root.getByText("2:00: 50").waitFor();
    await breakStorage(second, { isClosed: true });
    await count(second, 70, 4);
    await count(first, 60);
    await saved(first);
    await mendStorage(second);
    await first.root.getByText("4:00: 70").waitFor();
    for (const tab of [first, second]) assert.deepEqual(await entries(tab), [30, 40, 50, 60, 70]);
  },
  PHONE,
);

pageTest(
  "passage: a count being typed keeps its hour, and an hour that two tabs entered is replaced whole",
  async (tools) => {
    const first = await running(tools);
    const second = await tools.open("passage");
    const field = ({ root }, name) => root.locator(`form.log input[id$="-${name}"]`);
    await field(second, "count").fill("55");
    await count(first, 40);
    await second.root.getByText(/already in the log.*1:00: 40/).waitFor();
    assert.equal(await field(second, "hour").inputValue(), "1:00");

    await breakStorage(second, { isClosed: true });
    await count(second, 70, 2);
    await count(first, 60);
    await saved(first);
    await mendStorage(second);
    await first.root.getByText("2:00: 70").waitFor();
    await field(first, "hour").fill("2:00");
    await first.root.getByText(/already in the log.*60.*70/).waitFor();
    await field(first, "count").fill("65");
    await first.button("Replace").tap();
    assert.deepEqual(await entries(first), [30, 40, 65]);
    await first.report();
  },
  PHONE,
);

pageTest(
  "passage: a new log is asked about, and the running one stays in recent work",
  async (tools) => {
    const calculator = await running(tools);
    const { root } = calculator;
    assert.equal(await root.getByText("Start a log in camp").count(), 0);
    await root.getByText("Start a new log").tap();
    await calculator.button("Hourly counts on two banks").tap();
    await calculator.button("Keep this one").tap();
    assert.deepEqual(await entries(calculator), [30]);
    await calculator.button("Hourly counts on two banks").tap();
    await calculator.button("Start the new log").tap();
    await root.locator('form.log input[id$="-bank"]').waitFor();
    await calculator.button("Start page").tap();
    await root.locator(".shelf .link").nth(1).tap();
    assert.deepEqual(await entries(calculator), [30]);
  },
  PHONE,
);

pageTest("passage plots the filled days, and hands them to run timing", async ({ open }) => {
  const calculator = await open("passage");
  await calculator.loadExample("A simulated weir, 2013–2024");
  const { figures } = await calculator.report();
  assert.ok(figures[0].layers.find(({ label }) => label === "Filled in").data.length >= 10);
  await calculator.assertPlotsDrawn();
  const { value } = await calculator.estimate("passage", { year: "2017" });
  await calculator.button("Find the run's timing").click();
  await calculator.showing("run-timing");
  assert.ok(Math.abs((await calculator.estimate("total_count", { year: "2017" })).value - value) < 0.1);
});

pageTest(
  "escapement-index fills a pasted blank, and repeated-mark-recapture places a short history",
  async ({ open }) => {
    const index = await open("escapement-index");
    await index.paste("counts", "year\tA\tB\n2001\t40\t25\n2002\t60\t35\n2003\t30\t");
    assert.deepEqual(await index.headlines(), ["48", "38%"]);
    const repeated = await open("repeated-mark-recapture");
    await repeated.assertPlotsDrawn();
    await repeated.cell("histories", 3, 1).fill("111");
    assert.match(await repeated.failure(), /row 3.*leading zeros/);
  },
);
