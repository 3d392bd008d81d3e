// Drives the built site in Chromium. Any console error, page error or request to another origin fails the test.
import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import { after, test } from "node:test";
import { launchChromium } from "../../scripts/lib/browsers.ts";
import { serve } from "../../scripts/lib/server.ts";
import { site } from "../../scripts/lib/site.ts";

export const browser = await launchChromium();
export const host = await serve(site);
after(() => Promise.all([browser.close(), host.close()]));

/** Under `npm test -- METHOD`, a test runs only if its name or its code names that method. */
function isChosen(text) {
  const method = process.env.FISHWHEEL_METHOD;
  return !method || new RegExp(`(?<![a-z-])${method}(?![a-z-])`).test(text);
}

/** A test with a fresh profile. `body` gets `{ open, context, allow, t }`, and `open("stock-run")` gives a `Calculator`. */
export function pageTest(name, body, contextOptions = {}) {
  if (!isChosen(`${name} ${body}`)) return;
  test(name, { timeout: 600_000 }, async (t) => {
    const context = await browser.newContext({
      viewport: { width: 1280, height: 900 },
      permissions: ["clipboard-read", "clipboard-write"],
      ...contextOptions,
    });
    context.setDefaultTimeout(Number(process.env.WAIT_MS ?? 120_000));
    const [faults, origins, expected] = [[], [host.url], []];
    context.on("console", (message) => message.type() === "error" && faults.push(message.text()));
    context.on("weberror", (error) => faults.push(String(error.error())));
    context.on("request", (request) => {
      const own =
        /^(blob|data|file):/.test(request.url()) || origins.some((origin) => request.url().startsWith(origin));
      if (!own || request.method() !== "GET") faults.push(`${request.method()} ${request.url()}`);
    });
    const open = async (where) => {
      const page = await context.newPage();
      await page.goto(where.includes(":") ? where : `${host.url}#${where}`);
      return new Calculator(page);
    };
    /** Allows another loopback origin, or a console error that the test provokes. */
    const allow = (what) => (what instanceof RegExp ? expected : origins).push(what);
    try {
      await body({ open, context, allow, t });
    } finally {
      await context.close();
      assert.deepEqual(
        faults.filter((fault) => !expected.some((pattern) => pattern.test(fault))),
        [],
      );
    }
  });
}

/** One calculator, used as a person would. */
export class Calculator {
  constructor(page, root = page.locator("fishwheel-calculator").first()) {
    this.page = page;
    this.root = root;
  }

  async settled() {
    await this.root.locator('.outcome[aria-busy="false"]:not(.stale)').waitFor();
  }

  /** Waits for the result of the present inputs. */
  async report() {
    await this.settled();
    const report = await this.root.evaluate((element) => element.report);
    if (!report) assert.fail(await this.root.locator(".failure").innerText());
    return report;
  }

  /** Waits for the present inputs to be refused, and gives the message. */
  async failure() {
    await this.settled();
    return this.root.locator(".failure").innerText({ timeout: 5000 });
  }

  async estimate(name, keys = {}) {
    const matches = (one) => one.name === name && Object.entries(keys).every(([key, value]) => one.keys[key] === value);
    return (await this.report()).estimates.find(matches) ?? assert.fail(`no estimate called ${name}`);
  }

  /** The headline numbers with all their digits, once the cards are seen to show their rounded forms. */
  async headlines() {
    const leading = (await this.report()).estimates.filter(({ headline }) => headline);
    assert.deepEqual(
      await this.root.locator(".headlines .value").allInnerTexts(),
      leading.map(({ rounded }) => rounded.value),
    );
    return leading.map(({ display }) => display.value);
  }

  /** Opens a group of a long report. */
  jump(title) {
    return this.root.getByRole("group", { name: "Jump to" }).getByRole("button", { name: title }).click();
  }

  /** Waits until a method is on show, as after a click that hands a result on. */
  async showing(method) {
    await this.root.locator(`[data-method="${method}"][aria-current="true"]`).waitFor({ state: "attached" });
  }

  async choose(method) {
    await this.root.locator(".questions").waitFor({ state: "attached" });
    const folded = this.root.locator(".picker:not([open]) summary");
    if ((await folded.count()) > 0) await folded.click();
    await this.root.locator(`[data-method="${method}"]`).click();
    await this.showing(method);
  }

  table(name) {
    return this.root.locator(`[data-table="${name}"]`);
  }

  /** Row and column count from 1, and the header is row 1. */
  cell(table, row, column) {
    return this.table(table).locator(`[data-cell="${row - 1},${column - 1}"]`);
  }

  button(name) {
    return this.root.getByRole("button", { name, exact: typeof name === "string" });
  }

  /** Pastes over a table through the real clipboard. */
  async paste(table, text, html) {
    await this.table(table).waitFor();
    if ((await this.table(table).locator(".paste").count()) === 0)
      await this.table(table).locator("summary").first().click();
    await this.pasteInto(this.table(table).locator(".paste"), text, html);
  }

  async pasteInto(target, text, html) {
    await this.page.bringToFront();
    await target.focus();
    await this.page.evaluate(
      async ([text, html]) => {
        const item = { "text/plain": new Blob([text], { type: "text/plain" }) };
        if (html) item["text/html"] = new Blob([html], { type: "text/html" });
        await navigator.clipboard.write([new ClipboardItem(item)]);
      },
      [text, html],
    );
    await this.page.keyboard.press("ControlOrMeta+V");
  }

  /** Sets an option by its name, opening the folded groups if need be. */
  async set(name, value) {
    await this.root.locator(".options").waitFor();
    const control = this.root.locator(`#option-${name}`);
    const closed = this.root.locator(".options details:not([open]) > summary");
    while ((await control.count()) === 0 && (await closed.count()) > 0) await closed.first().click();
    if (typeof value === "boolean") await control.setChecked(value);
    else if (await control.evaluate((element) => element.localName === "select")) await control.selectOption(value);
    else await control.fill(String(value));
  }

  async loadExample(title) {
    if (!(await this.button(title).isVisible())) await this.root.getByText("Load an example").click();
    await this.button(title).click();
  }

  async download(button) {
    const [download] = await Promise.all([this.page.waitForEvent("download"), this.button(button).first().click()]);
    return readFile(await download.path());
  }

  async clipboard() {
    await this.root.locator(".toast").getByText("Copied").waitFor();
    await this.button("Dismiss").click();
    return this.page.evaluate(() => navigator.clipboard.readText());
  }

  /** Checks that there are plots, and that each has coloured ink on it, not just axes. */
  async assertPlotsDrawn() {
    await this.report();
    await this.root.locator("canvas:not([width])").first().waitFor({ state: "detached" });
    const coloured = await this.root.locator("canvas").evaluateAll((canvases) =>
      canvases.map((canvas) => {
        const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
        let count = 0;
        for (let at = 0; at < data.length; at += 4)
          if (data[at + 3] > 0 && Math.abs(data[at] - data[at + 2]) > 40) count++;
        return count;
      }),
    );
    assert.ok(
      coloured.length > 0 && coloured.every((count) => count > 100),
      `coloured pixels in each plot: ${coloured}`,
    );
  }
}
