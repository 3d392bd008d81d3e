import assert from "node:assert/strict";
import { strFromU8, unzipSync } from "fflate";
import { pageTest } from "./harness.js";

const MARKUP = "<img src=x onerror=alert(1)>";
const TABLE = `label,marked,examined,recaptured\n=1+1,100,99,9\n${MARKUP},200,99,9\n`;

async function withAwkwardNames(open) {
  const calculator = await open("mark-recapture");
  await calculator.paste("experiments", TABLE);
  assert.deepEqual(await calculator.headlines(), ["1,000", "2,000"]);
  return calculator;
}

pageTest("users' text stays text in the page, the clipboard and CSV", async ({ open }) => {
  const calculator = await withAwkwardNames(open);
  assert.equal(await calculator.root.locator("img").count(), 0);
  assert.equal(await calculator.root.locator(".headlines .label").last().innerText(), `Abundance (${MARKUP})`);

  await calculator.button("Copy Abundance").click();
  assert.deepEqual(
    (await calculator.clipboard())
      .split("\n")[1]
      .split("\t")
      .slice(0, 5)
      .map((cell, at) => (at ? Number(cell) : cell)),
    ["'=1+1", 100, 99, 9, 1000],
  );
  await calculator.button("Copy Experiments").click();
  assert.match(await calculator.clipboard(), /^'=1\+1\t100\t99\t9$/m);
  assert.match(String(await calculator.download("CSV of Abundance")), /^\uFEFFExperiment,Marked.*\n'=1\+1,100/);
});

pageTest("the workbook holds inputs, options and results, and no formula", async ({ open }) => {
  const calculator = await withAwkwardNames(open);
  const files = Object.entries(unzipSync(await calculator.download("Download workbook")));
  const text = (pattern) => files.flatMap(([name, bytes]) => (pattern.test(name) ? strFromU8(bytes) : [])).join("");
  const sheets = [...text(/^xl\/workbook.xml/).matchAll(/<sheet name="(.*?)"/g)].map(([, name]) => name);
  assert.deepEqual(sheets, ["summary", "estimates", "abundance", "options", "input experiments"]);
  assert.ok(text(/worksheets/).includes(">=1+1<") && text(/worksheets/).includes(">bailey<"));
  assert.match(text(/worksheets/), /<v>2000<\/v>/);
  assert.doesNotMatch(text(/worksheets/), /<f[ >]/);
});

pageTest("a figure downloads as PNG and as inert SVG, and lists its data", async ({ open }) => {
  const calculator = await withAwkwardNames(open);
  const png = await calculator.download("PNG of Abundance");
  assert.deepEqual([png.toString("latin1", 1, 4), png.readUInt32BE(16)], ["PNG", 2160]);

  const parsed = await calculator.page.evaluate(
    (svg) => {
      const drawing = new DOMParser().parseFromString(svg, "image/svg+xml");
      return {
        foreign: drawing.querySelectorAll("img, script, parsererror").length,
        text: drawing.documentElement.textContent,
      };
    },
    String(await calculator.download("SVG of Abundance")),
  );
  assert.equal(parsed.foreign, 0);
  assert.ok(parsed.text.includes("<img src=x") && parsed.text.includes("Abundance (fish)"));

  const figure = calculator.root.locator('[data-figure="abundance"]');
  await figure.getByText("Data as a table").click();
  assert.match(await figure.locator("tbody").innerText(), /=1\+1\s+1,000/);
});

pageTest("print gives the whole report with its methods and sources, and no controls", async ({ open }) => {
  const calculator = await open("mark-recapture");
  const { figures } = await calculator.report();
  await calculator.cell("experiments", 2, 1).waitFor();
  await calculator.root.evaluate((element) =>
    addEventListener("beforeprint", () => {
      const printed = element.shadowRoot.querySelector(".printed");
      const controls = [...element.shadowRoot.querySelectorAll("button, input")].filter((one) => one.checkVisibility());
      window.printed = {
        text: printed.innerText,
        figures: printed.querySelectorAll("svg").length,
        controls: controls.length,
      };
    }),
  );
  assert.equal((await calculator.page.pdf()).toString("latin1", 0, 4), "%PDF");
  const printed = await calculator.page.evaluate(() => window.printed);
  assert.deepEqual([printed.figures, printed.controls], [figures.length, 0]);
  for (const part of ["130,508", "Estimator: bailey", "89160", "Formulas", "Assumptions", "Sources"])
    assert.ok(printed.text.includes(part), part);
  await calculator.assertPlotsDrawn();
});
