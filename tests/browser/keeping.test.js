// Autosave, undo, saved files and share links.
import assert from "node:assert/strict";
import { gzipSync } from "node:zlib";
import { fishwheel, scratchFile } from "../node/command.js";
import { host, pageTest } from "./harness.js";

const EXAMPLE = ["130,508", "110,512", "92,358"];

/** Bailey's estimate from this table is `marked` × 10. */
const table = (marked) => `marked,examined,recaptured\n${marked},99,9\n`;

async function pasteAndSave(calculator, marked) {
  await calculator.paste("experiments", table(marked));
  assert.deepEqual(await calculator.headlines(), [(marked * 10).toLocaleString("en-US")]);
  await calculator.root.getByText("Saved on this device").waitFor();
}

const openFile = (calculator, text) =>
  calculator.root
    .getByLabel("Open: a saved analysis")
    .setInputFiles({ name: "a.fishwheel.json", mimeType: "application/json", buffer: Buffer.from(text) });

pageTest("inputs survive a reload and a crash", async ({ open, context }) => {
  const calculator = await open("mark-recapture");
  await pasteAndSave(calculator, 100);
  await calculator.page.reload();
  assert.deepEqual(await calculator.headlines(), ["1,000"]);

  await pasteAndSave(calculator, 200);
  const devtools = await context.newCDPSession(calculator.page);
  await Promise.all([calculator.page.waitForEvent("crash"), void devtools.send("Page.crash").catch(() => {})]);
  assert.deepEqual(await (await open("mark-recapture")).headlines(), ["2,000"]);
});

pageTest("a paste and an example can be undone, even after a reload", async ({ open }) => {
  const calculator = await open("mark-recapture");
  await pasteAndSave(calculator, 100);
  await calculator.button("Undo").click();
  assert.deepEqual(await calculator.headlines(), EXAMPLE);
  await calculator.button("Redo").click();
  await calculator.loadExample("A single experiment");
  assert.deepEqual(await calculator.headlines(), ["92,213"]);
  await calculator.button("Undo").click();
  assert.deepEqual(await calculator.headlines(), ["1,000"]);

  await calculator.button("Redo").click();
  await calculator.root.getByText("Saved on this device").waitFor();
  await calculator.page.reload();
  await calculator.root.getByText("Earlier versions").click();
  await calculator.button(/Before loading an example/).click();
  assert.deepEqual(await calculator.headlines(), ["1,000"]);
});

for (const [state, script] of Object.entries({
  blocked: `IDBFactory.prototype.open = () => { throw new DOMException("no", "SecurityError"); }`,
  full: `IDBObjectStore.prototype.put = () => { throw new DOMException("no", "QuotaExceededError"); }`,
})) {
  pageTest(`with storage ${state} the page says so and keeps working`, async ({ open, context }) => {
    await context.addInitScript(script);
    const calculator = await open("mark-recapture");
    await calculator.paste("experiments", table(100));
    assert.deepEqual(await calculator.headlines(), ["1,000"]);
    await calculator.root.getByText("storage is full or blocked").waitFor();
  });
}

pageTest("a saved file gives the same numbers in the page and the command", async ({ open }) => {
  const calculator = await open("formula");
  await calculator.set("seed", 77);
  const { estimates } = await calculator.report();
  const saved = await calculator.download("Save");
  assert.deepEqual(
    JSON.parse(fishwheel("run", scratchFile("saved.fishwheel.json", saved), "--json").stdout).estimates,
    estimates,
  );

  await calculator.button("Start empty").click();
  await calculator.choose("mark-recapture");
  await openFile(calculator, saved);
  await calculator.showing("formula");
  assert.deepEqual((await calculator.report()).estimates, estimates);
});

pageTest("a newer or damaged file replaces nothing", async ({ open }) => {
  const calculator = await open("mark-recapture");
  const saved = String(await calculator.download("Save"));
  await pasteAndSave(calculator, 100);
  for (const [text, message] of [
    [saved.replace('"version": 1', '"version": 99'), "newer Fishwheel"],
    [saved.slice(0, 200), "damaged"],
    ["[1, 2]", "not a Fishwheel analysis"],
  ]) {
    await openFile(calculator, text);
    await calculator.root.locator(".toast").getByText(message).waitFor();
    assert.deepEqual(await calculator.headlines(), ["1,000"]);
  }
});

pageTest("a link carries the analysis in its fragment and leaves the reader's work alone", async ({ open }) => {
  const calculator = await open("mark-recapture");
  await pasteAndSave(calculator, 100);
  await calculator.button("Share").click();
  await calculator.button("Copy link").click();
  const link = await calculator.clipboard();
  assert.ok(link.startsWith(`${host.url}#analysis=`));
  await pasteAndSave(calculator, 200);

  const reader = await open(link);
  assert.deepEqual(await reader.headlines(), ["1,000"]);
  await pasteAndSave(reader, 300);
  await reader.root.getByText("You have changed this analysis").waitFor();
  await reader.button("Back to my work").click();
  await reader.root.getByText("came from a link").waitFor({ state: "detached" });
  assert.deepEqual(await reader.headlines(), ["2,000"]);
  await reader.page.reload();
  assert.deepEqual(await reader.headlines(), ["2,000"]);
});

pageTest("a link that is cut short or unpacks hugely is refused", async ({ open }) => {
  const huge = gzipSync(Buffer.alloc(200e6, " ")).toString("base64url");
  for (const [code, message] of [
    [huge, "more than the limit of 8 MB"],
    [huge.slice(0, 200), "damaged or cut short"],
  ]) {
    const calculator = await open(`analysis=${code}`);
    await calculator.root.locator(".toast").getByText(message).waitFor();
    await calculator.root.getByRole("heading", { name: "Start from your table" }).waitFor();
  }
});

pageTest("work that is only options is kept among the earlier versions", async ({ open }) => {
  const calculator = await open("sample-size");
  await calculator.set("margin", 0.02);
  await calculator.button("Start empty").click();
  await calculator.root.getByText("Earlier versions").click();
  await calculator.button(/Before clearing the inputs/).click();
  await calculator.root.getByText("Saved on this device").waitFor();
  assert.equal((await calculator.report()).options.margin, 0.02);
});
