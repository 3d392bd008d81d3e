import assert from "node:assert/strict";
import { assertAccessible } from "./accessible.js";
import { methods } from "./catalogue.js";
import { pageTest } from "./harness.js";

for (const { name } of methods) {
  pageTest(`axe finds nothing on ${name}: wide and light, then at 360 px and dark`, async ({ open }) => {
    const calculator = await open(name);
    await calculator.report();
    await calculator.root.getByText("How this was calculated").click();
    await assertAccessible(calculator);
    await calculator.page.setViewportSize({ width: 360, height: 740 });
    await calculator.page.emulateMedia({ colorScheme: "dark" });
    await calculator.root.locator(".root.dark").waitFor();
    await assertAccessible(calculator);
  });
}

pageTest("axe finds nothing with every fold open, in an error, or in the manual", async ({ open }) => {
  const calculator = await open("mark-recapture");
  await calculator.report();
  await calculator.button("Share").click();
  const closed = calculator.root.locator("details:not([open]) > summary");
  while ((await closed.count()) > 0) await closed.first().click();
  await assertAccessible(calculator);
  await calculator.cell("experiments", 2, 2).fill("many");
  await calculator.failure();
  await assertAccessible(calculator);
  await calculator.button("Read the manual").click();
  await assertAccessible(calculator);
});

pageTest("the main job can be done by keyboard, and its result is announced", async ({ open }) => {
  const calculator = await open("formula");
  const { keyboard } = calculator.page;
  const tabTo = async (locator) => {
    await locator.waitFor();
    for (let presses = 0; !(await locator.evaluate((element) => element.matches(":focus"))); presses++) {
      assert.ok(presses < 200, `Tab never reached ${locator}`);
      await keyboard.press("Tab");
    }
  };
  await tabTo(calculator.root.getByText("Choose a method"));
  await keyboard.press("Enter");
  await tabTo(calculator.root.locator('[data-method="mark-recapture"]'));
  await keyboard.press("Enter");
  await tabTo(calculator.cell("experiments", 1, 9));
  for (let row = 2; row <= 4; row++) await keyboard.press("ArrowDown");
  await keyboard.type("109");
  await tabTo(calculator.root.locator("#option-estimator"));
  await keyboard.press("ArrowDown");
  // 4,917 × 0.098 × 0.9 × 46,638 / 109
  assert.equal((await calculator.headlines())[2], "185,559");
  assert.match(await calculator.root.locator('.results > [role="status"]').innerText(), /185,559/);
  await tabTo(calculator.button("CSV of Abundance"));
  await Promise.all([calculator.page.waitForEvent("download"), keyboard.press("Enter")]);
});
