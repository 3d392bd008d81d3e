import assert from "node:assert/strict";
import { run } from "../../dist/node.js";
import { methods } from "./catalogue.js";
import { pageTest } from "./harness.js";

const values = (report) => report.estimates.map(({ name, value }) => [name, value]);

for (const workers of [1, 3]) {
  pageTest(`state-space gives Node's answer on ${workers} workers`, async ({ open, context }) => {
    await context.addInitScript((value) => Object.defineProperty(navigator, "hardwareConcurrency", { value }), workers);
    const report = await (await open("state-space")).report();
    const [{ tables, options }] = methods.find(({ name }) => name === "state-space").examples;
    assert.deepEqual(values(report), values(await run({ method: "state-space", tables, options })));
  });
}

pageTest("a long fit shows progress, stops, and runs again", async ({ open }) => {
  const calculator = await open("state-space");
  await calculator.report();
  await calculator.set("warm_up", 20000);
  await calculator.button("Run").click();
  await calculator.root.locator('progress[aria-label="Sampling"][value]').waitFor();
  await calculator.button("Stop").click();
  await calculator.set("warm_up", 20);
  await calculator.set("draws", 20);
  await calculator.button("Run").click();
  assert.equal((await calculator.report()).options.warm_up, 20);
  assert.ok((await calculator.estimate("longer_run")).value > 80);
});

pageTest("dragging across a yield profile tests that goal", async ({ open }) => {
  const calculator = await open("spawner-recruit");
  const chance = async () =>
    (await calculator.estimate("optimal_yield_probability", { at: "range", percent: "90" })).value;
  assert.ok((await chance()) > 0.9);
  const canvas = calculator.root.locator('[data-figure="optimal-yield"] canvas');
  await canvas.scrollIntoViewIfNeeded();
  const { x, y, width, height } = await canvas.boundingBox();
  await calculator.page.mouse.move(x + 0.6 * width, y + height / 2);
  await calculator.page.mouse.down();
  await calculator.page.mouse.move(x + 0.8 * width, y + height / 2, { steps: 4 });
  await calculator.page.mouse.up();
  const { options } = await calculator.report();
  assert.ok(options.goal_lower > 12000 && options.goal_upper > options.goal_lower, JSON.stringify(options));
  assert.ok((await chance()) < 0.1);
});

pageTest("a state-space goal follows the pointer, with no new fit, and ends at Node's answer", async ({ open }) => {
  const calculator = await open("state-space");
  const { page, root } = calculator;
  await calculator.report();
  await root.evaluate(({ shadowRoot }) => {
    const watch = () => (window.sampled ||= shadowRoot.querySelector('progress[aria-label="Sampling"]') !== null);
    new MutationObserver(watch).observe(shadowRoot, { subtree: true, childList: true, attributes: true });
  });
  const canvas = root.locator('[data-figure="optimal-yield"] canvas');
  await canvas.scrollIntoViewIfNeeded();
  const { x, y, width, height } = await canvas.boundingBox();
  await page.mouse.move(x + 0.3 * width, y + height / 2);
  await page.mouse.down();
  await page.mouse.move(x + 0.5 * width, y + height / 2, { steps: 4 });
  const midway = (await calculator.report()).options.goal_upper;
  await page.mouse.move(x + 0.7 * width, y + height / 2, { steps: 4 });
  await page.mouse.up();
  assert.ok((await calculator.report()).options.goal_upper > midway);
  await calculator.set("level", 0.8);
  await calculator.set("msy", "exact");
  const report = await calculator.report();
  assert.equal(await page.evaluate(() => window.sampled), false);
  assert.deepEqual([report.options.level, report.options.msy], [0.8, "exact"]);
  const [{ tables }] = methods.find(({ name }) => name === "state-space").examples;
  assert.deepEqual(report.estimates, (await run({ method: "state-space", tables, options: report.options })).estimates);
});

pageTest("the sensitivity button adds its plot, and the escapements go on to a percentile goal", async ({ open }) => {
  const calculator = await open("spawner-recruit");
  const fitted = await calculator.estimate("s_msy");
  await calculator.button("Test sensitivity").click();
  assert.match(await calculator.root.locator('[data-figure="sensitivity"]').innerText(), /SMSY depends most on/);
  await calculator.button("Compare with a percentile goal").click();
  await calculator.showing("percentile-goal");
  const handed = Number(fitted.value.toPrecision(6));
  assert.equal(Math.round(handed), 6604);
  assert.equal((await calculator.estimate("rule_lower", { rule: "s_msy" })).value, 0.8 * handed);
});

pageTest(
  "spawner-recruit: a finger on a yield plot sets the goal only when asked to",
  async ({ open, context }) => {
    const calculator = await open("spawner-recruit");
    const goal = async () => {
      const { options } = await calculator.report();
      return [options.goal_lower, options.goal_upper];
    };
    const [before, devtools] = [await goal(), await context.newCDPSession(calculator.page)];
    const swipe = async (across, down) => {
      const canvas = calculator.root.locator(".draggable canvas[width]").first();
      await canvas.evaluate((element) => element.scrollIntoView({ block: "center" }));
      const { x, y, width, height } = await canvas.boundingBox();
      const at = (part) => [{ x: x + 0.6 * width + part * across, y: y + height / 2 + part * part * down }];
      await devtools.send("Input.dispatchTouchEvent", { type: "touchStart", touchPoints: at(0) });
      for (let step = 1; step <= 10; step++)
        await devtools.send("Input.dispatchTouchEvent", { type: "touchMove", touchPoints: at(step / 10) });
      await devtools.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
    };
    await swipe(50, -120);
    await swipe(80, 0);
    assert.deepEqual(await goal(), before);
    await calculator.button("Set the goal by dragging").first().click();
    await swipe(80, 0);
    const chosen = await goal();
    assert.ok(chosen[0] !== before[0] && chosen[1] > chosen[0], String(chosen));
    await swipe(-80, 0);
    assert.deepEqual(await goal(), chosen);
  },
  { viewport: { width: 375, height: 700 }, hasTouch: true, isMobile: true },
);
