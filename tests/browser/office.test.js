// The Word document, the workbook and a copied table, as LibreOffice opens them.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { officePath } from "../../scripts/lib/browsers.ts";
import { fishwheel, scratch, scratchFile } from "../node/command.js";
import { file, step } from "./flows.js";
import { pageTest } from "./harness.js";

const MARKUP = "</w:t><b>&amp;";
const TABLE = `label,marked,examined,recaptured\n=1+1,948,421,167\n${MARKUP},200,99,9\n`;

/** As OpenDocument XML in one file. */
function opened(path, kind, ...flags) {
  const profile = `-env:UserInstallation=${pathToFileURL(join(scratch, "office"))}`;
  execFileSync(officePath(), [profile, "--headless", ...flags, "--convert-to", kind, "--outdir", scratch, path], {
    stdio: "pipe",
  });
  return readFileSync(path.replace(/\w+$/, kind), "utf8").split("<office:body>")[1];
}

function textOf(xml) {
  const plain = xml
    .replace(/<(office:binary-data|svg:desc)>[^<]*/g, "")
    .replace(/<\/text:[ph]>/g, "\n")
    .replace(/<[^>]*>/g, "");
  return plain.replace(/&(\w+);/g, (_, name) => ({ lt: "<", gt: ">", amp: "&", apos: "'", quot: '"' })[name]);
}

function assertNumbered(xml) {
  for (const [kind, tag] of [
    ["Figure", "<draw:image "],
    ["Table", "<table:table "],
  ]) {
    const numbers = [...textOf(xml).matchAll(new RegExp(`^\\s*${kind} (\\d+)(\\.|, continued)`, "gm"))];
    assert.equal(numbers.length, xml.split(tag).length - 1, kind);
    const firsts = numbers.filter(([, , end]) => end === ".").map(([, number]) => Number(number));
    assert.ok(firsts.length > 0);
    assert.deepEqual(
      firsts,
      firsts.map((_, at) => at + 1),
    );
  }
}

pageTest("the page's document, workbook and copied table open with the user's text as text", async ({ open }) => {
  const calculator = await open("mark-recapture");
  await calculator.paste("experiments", TABLE);
  await calculator.set("interval", "normal");
  const { summary, estimates } = await calculator.report();
  const document = opened(scratchFile("page.docx", await calculator.download("Download for Word")), "fodt");
  assertNumbered(document);
  for (const part of [
    summary,
    `Abundance (${MARKUP})`,
    "Bailey's form",
    "normal approximation to the estimate",
    "Seber (1982) for",
    "No random numbers",
  ])
    assert.ok(textOf(document).includes(part), part);

  await calculator.button("Copy Abundance").click();
  const html = await calculator.page.evaluate(async () =>
    (await (await navigator.clipboard.read({ unsanitized: ["text/html"] }))[0].getType("text/html")).text(),
  );
  const pasted = opened(scratchFile("pasted.html", html), "fodt", "--infilter=HTML (StarWriter)");
  assert.equal(pasted.match(/<table:table-row/g).length, 3);
  assert.match(textOf(pasted), /948\s+421\s+167\s+2,381\s/);

  const workbook = scratchFile("page.xlsx", await calculator.download("Download workbook"));
  for (const sheet of [
    opened(workbook, "fods"),
    opened(join(scratch, "pasted.html"), "fods", "--infilter=HTML (StarCalc)"),
  ]) {
    assert.doesNotMatch(sheet, /table:formula/);
    assert.ok(textOf(sheet).includes("=1+1") && textOf(sheet).includes(MARKUP));
    assert.ok(sheet.includes(`office:value="${estimates[0].value.toFixed(9).slice(0, -3)}`));
  }
});

test("the command's document of a project has every step, its seed and real subscripts", () => {
  const path = join(scratch, "buskin.docx");
  const { steps } = JSON.parse(fishwheel("run", "--example", "buskin", "--json", "--docx", path).stdout);
  const document = opened(path, "fodt");
  assertNumbered(document);
  const text = textOf(document);
  for (const { report } of steps)
    assert.ok(text.includes(report.summary) && text.includes(report.methods.replaceAll("_", "")), report.method);
  assert.match(text, /made with Fishwheel \d[\d.]+ The random seed was 1\./);
  assert.match(document, />MSY<\/text:span>/);
  assert.doesNotMatch(text, /S_MSY/);
});

pageTest("a project's document lists an open question, and the step that it holds up", async ({ open }) => {
  const calculator = await open("");
  const project = readFileSync(new URL("../saved/version-2.fishwheel.json", import.meta.url));
  await calculator.root.getByLabel("Choose files").setInputFiles(file("creek.fishwheel.json", project));
  await step(calculator, "mark-recapture").click();
  await calculator.paste("experiments", "week,marked,examined,recaptured\n1,300,1000,30\n2,400,900,45\n3,200,800,10");
  const { notices } = await calculator.report();
  const text = textOf(opened(scratchFile("creek.docx", await calculator.download("Download for Word")), "fodt"));
  assert.match(
    text,
    /Step 1: Mark–recapture\. Provisional[^]*No result\. This step waits for the open question[^]*Main estimates \(provisional\)[^]*Open questions/,
  );
  assert.ok(text.includes(notices[0].message));
});
