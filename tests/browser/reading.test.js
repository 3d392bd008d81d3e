// Reading a result: its digits, its layout, its plots and its words.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { assertAccessible } from "./accessible.js";
import { pasteAtDoor } from "./flows.js";
import { pageTest } from "./harness.js";

const isInView = (locator) =>
  locator.evaluate((element) => {
    const { top, bottom } = element.getBoundingClientRect();
    return top < innerHeight - 20 && bottom > 20;
  });

pageTest("cards and sentences are rounded, and tables keep their digits", async ({ open }) => {
  const calculator = await open("mark-recapture");
  await calculator.paste("experiments", "marked,examined,recaptured\n948,421,167");
  await calculator.set("estimator", "chapman");
  await calculator.report();
  assert.match(
    await calculator.root.locator(".lead").innerText(),
    /about 2,380 fish.* 2,160 to 2,670[^]*2,380\s+SE 130\s+2,160 to 2,670/,
  );
  assert.match(await calculator.root.locator(".data").first().innerText(), /2,383\s+129\s+2,159\s+2,674/);
});

pageTest("a long report keeps the answer and the inputs in reach", async ({ open }) => {
  const calculator = await open("state-space");
  const { root, page } = calculator;
  await calculator.report();
  await calculator.assertPlotsDrawn();
  const height = await page.evaluate(() => document.documentElement.scrollHeight);
  assert.ok(height < 3000, `${height} px`);
  await calculator.jump("Tables");
  await page.waitForFunction(() => scrollY > 1000);
  for (const part of [
    root.locator('[data-part="tables"] table').first(),
    root.locator(".jumps"),
    calculator.table("years"),
  ])
    assert.ok(await isInView(part));
  assert.ok((await root.locator('[data-part="tables"] td sub').allInnerTexts()).includes("MSY"));
  await calculator.jump("More plots");
  await calculator.jump("Working");
  await root.locator("math mfrac").first().waitFor();
  assert.doesNotMatch((await root.locator(".outcome :is(p, h4, td, th, li)").allInnerTexts()).join(), /[SU]_MSY/);
  await assertAccessible(calculator);

  const grid = calculator.table("years").locator(".grid");
  await calculator
    .button(/^Full width/)
    .first()
    .click();
  assert.ok((await grid.boundingBox()).width > 1150);
  await calculator
    .button(/^Beside the results/)
    .first()
    .click();
  assert.ok((await grid.boundingBox()).width < 600);

  await page.setViewportSize({ width: 360, height: 740 });
  await calculator.jump("Inputs");
  await page.waitForFunction(() => scrollY < 700);
  assert.ok(await isInView(root.locator(".example")));
});

pageTest(
  "a mark gives its values to the keyboard, the pointer and a finger",
  async ({ open }) => {
    const calculator = await open("spawner-recruit");
    const { page } = calculator;
    await calculator.paste(
      "broods",
      readFileSync(new URL("../../docs/walkthrough.md", import.meta.url), "utf8").split("```")[1],
    );
    await calculator.assertPlotsDrawn();
    const figure = calculator.root.locator('[data-figure="curve"]');
    const said = () => figure.locator(".readout").innerText();
    await figure.locator("canvas").focus();
    for (const key of ["ArrowRight", "ArrowRight"]) await page.keyboard.press(key);
    const second = await said();
    assert.match(second, /1991\n.*: 9,789\n.*: 23,624/);
    await page.keyboard.press("End");
    const [last, { x, y, width, height }] = [await said(), await figure.locator(".ring").boundingBox()];
    assert.match(last, /2012\n.*: 8,565\n.*: 15,419/);
    await assertAccessible(calculator);
    await page.keyboard.press("ArrowDown");
    assert.notEqual(await said(), last);
    for (const point of [(...at) => page.mouse.move(...at), (...at) => page.touchscreen.tap(...at)]) {
      await page.keyboard.press("Escape");
      assert.equal(await said(), "");
      await point(x + width / 2 + 1, y + height / 2);
      assert.equal(await said(), last);
    }
  },
  { hasTouch: true },
);

pageTest("no two year labels overlap on a spawner-recruit plot, at any width", async ({ open, context }) => {
  await context.addInitScript(() => {
    const { fillText } = CanvasRenderingContext2D.prototype;
    CanvasRenderingContext2D.prototype.fillText = function (text, x, y) {
      const ink = this.measureText(text);
      const box = [
        x - ink.actualBoundingBoxLeft,
        y - ink.actualBoundingBoxAscent,
        x + ink.actualBoundingBoxRight,
        y + ink.actualBoundingBoxDescent,
      ];
      if (/^(19|20)\d\d$/.test(text)) ((this.canvas.years ??= {})[this.canvas.width] ??= {})[text] = box;
      fillText.call(this, text, x, y);
    };
  });
  const calculator = await open("spawner-recruit");
  await calculator.report();
  for (const width of [1280, 700, 360]) {
    await calculator.page.setViewportSize({ width, height: 900 });
    const canvas = await calculator.root.locator('[data-figure="curve"] canvas').elementHandle();
    const drawn = await calculator.page.waitForFunction((canvas) => canvas.years?.[2 * canvas.clientWidth], canvas);
    const boxes = Object.values(await drawn.jsonValue());
    const meets = (one, other) =>
      one !== other && one[0] < other[2] && other[0] < one[2] && one[1] < other[3] && other[1] < one[3];
    assert.ok(boxes.length >= 8, `${boxes.length} labels at ${width} px`);
    assert.deepEqual(
      boxes.filter((one) => boxes.some((other) => meets(one, other))),
      [],
    );
  }
});

pageTest(
  "a term is explained where it stands",
  async ({ open }) => {
    const calculator = await open("run-accounting");
    const { root, page } = calculator;
    const [term, tip] = [root.locator(".headlines .term", { hasText: "Escapement" }), root.locator(".tipped > .tip")];
    for (const act of ["tap", "hover"]) {
      await term[act]();
      assert.match(await tip.innerText(), /^The fish that escape the fisheries/);
      const { x, width } = await tip.boundingBox();
      assert.ok(x >= 0 && x + width <= 360);
      await page.keyboard.press("Escape");
      assert.equal(await tip.innerText(), "");
    }
    await root.locator(".headlines .term").first().focus();
    assert.match(await tip.innerText(), /^All the adults/);
    await root.getByText("Terms used here").click();
    assert.match(await root.locator('[data-part="terms"]').innerText(), /Harvest rate\nThe share of the run/);
  },
  { hasTouch: true, viewport: { width: 360, height: 740 } },
);

pageTest("the walk-through gives the spawner-recruit answers that it says", async ({ open }) => {
  const text = readFileSync(new URL("../../docs/walkthrough.md", import.meta.url), "utf8");
  const calculator = await open("");
  await pasteAtDoor(calculator, text.split("```")[1]);
  await calculator.root.locator("[data-suggestion]").first().click();
  await calculator.showing("spawner-recruit");
  const { summary } = await calculator.report();
  assert.ok(text.includes(`> ${summary}`), summary);
  await calculator.set("goal_lower", 5000);
  await calculator.set("goal_upper", 8000);
  const { tables } = await calculator.report();
  const { display } = tables.find(({ name }) => name === "goal");
  assert.ok(
    display.flat().filter((cell) => text.includes(` ${cell} `) && cell.endsWith("%")).length >= 2,
    String(display),
  );
});
