// What real host pages do to the element: moving it, routing, bundling and legacy encodings.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { site } from "../../scripts/lib/site.ts";
import { scratchFile } from "../node/command.js";
import { agency, agencyPage, SCRIPT } from "./agency.js";
import { Calculator, host, pageTest } from "./harness.js";

const ELEMENT = '<fishwheel-calculator method="mark-recapture"></fishwheel-calculator>';
const inShadow = `<div><template shadowrootmode="open">${ELEMENT}</template></div>`;
const EXAMPLE = ["130,508", "110,512", "92,358"];

async function work(calculator, marked) {
  await calculator.paste("experiments", `marked,examined,recaptured\n${marked},99,9`);
  await calculator.root.getByText("Saved on this device").waitFor();
}

async function copied(calculator, button) {
  if (!(await calculator.button(button).isVisible())) await calculator.button("Share").click();
  await calculator.button(button).click();
  return calculator.clipboard();
}

pageTest("moved at any moment it still opens, and removed it leaves no worker", async (tools) => {
  await tools.context.addInitScript(() => {
    window.alive = new Set();
    window.Worker = class extends Worker {
      constructor(...given) {
        super(...given);
        window.alive.add(this);
      }
      terminate() {
        super.terminate();
        window.alive.delete(this);
      }
    };
  });
  const calculator = await agencyPage(tools, `${SCRIPT}<main></main><aside></aside>`);
  const { page } = calculator;
  // Counting turns of the event loop, and not time, meets each stage of the start on any machine.
  const afterTurns = (turns, isMoved) =>
    page.evaluate(
      async ([html, turns, isMoved]) => {
        document.querySelector("main").innerHTML = html;
        const element = document.querySelector("main > *");
        for (let turn = 0; turn < turns; turn++)
          await (turn < 8 ? null : new Promise((resolve) => setTimeout(resolve)));
        if (isMoved) document.querySelector("aside").replaceChildren(element);
        else element.remove();
      },
      [ELEMENT, turns, isMoved],
    );
  const moments = [0, 2, 4, 8, 9, 10, 12, 20, 60];
  for (const turns of moments) await afterTurns(turns, false);
  for (const turns of moments) {
    await afterTurns(turns, true);
    assert.deepEqual(await calculator.headlines(), EXAMPLE);
    await calculator.cell("experiments", 2, 1).waitFor();
    await afterTurns(turns, false);
  }
  await calculator.root.evaluate((element) => element.remove());
  assert.equal(await page.evaluate(() => window.alive.size), 0);
});

pageTest("a link keeps the host's route, and <base href> never changes the address", async (tools) => {
  for (const route of ["#/rivers/kenai", "#/rivers?year=2020", "#results", ""]) {
    const author = await agencyPage(tools, `<base href="/elsewhere/">${SCRIPT}${ELEMENT}`, `?page=1${route}`);
    await work(author, 100);
    const link = await copied(author, "Copy link");
    assert.match(link.replace(`${agency.url}?page=1${route}`, ""), /^[#?&]analysis=/);
    const reader = await tools.open(link);
    await reader.root.getByText("came from a link").waitFor();
    assert.deepEqual(await reader.headlines(), ["1,000"]);
    await reader.button("Keep as my work").click();
    await reader.page.waitForURL(`${agency.url}?page=1${route}`);
  }
});

pageTest("in a host's bundle, the embed code names Fishwheel's script and not the host's", async (tools) => {
  scratchFile("app.js", readFileSync(join(site, "fishwheel.js")));
  const calculator = await agencyPage(tools, `<script src="app.js"></script>${ELEMENT}`);
  assert.match(await copied(calculator, "Copy embed code"), /^<script src="fishwheel.js"/);
  await calculator.root.getByText("Publish Fishwheel's site beside the page").waitFor();
});

pageTest("queries, routes and shadow roots keep their autosaves apart, and tracking marks do not", async (tools) => {
  await work(await agencyPage(tools, SCRIPT + ELEMENT), 100);
  await work(await tools.open(`${agency.url}?river=kenai&year=1`), 200);
  for (const [address, headlines] of [
    ["?year=1&river=kenai&utm_source=mail", ["2,000"]],
    ["?river=buskin&year=1", EXAMPLE],
    ["#/buskin", EXAMPLE],
    ["#top", ["1,000"]],
  ])
    assert.deepEqual(await (await tools.open(agency.url + address)).headlines(), headlines, address);

  const both = ({ page }) => [0, 1].map((at) => new Calculator(page, page.locator("fishwheel-calculator").nth(at)));
  const [first, second] = both(await agencyPage(tools, SCRIPT + inShadow + inShadow));
  await work(second, 300);
  await first.page.reload();
  assert.deepEqual([await first.headlines(), await second.headlines()], [EXAMPLE, ["3,000"]]);
  const [other, linked] = both(await tools.open(await copied(second, "Copy link")));
  await linked.root.getByText("came from a link").waitFor();
  assert.deepEqual(await other.headlines(), EXAMPLE);
});

pageTest("on a Windows-1252 page its text is whole", async (tools) => {
  const bare = (type, body) => (route) => route.fulfill({ headers: { "content-type": type }, body });
  await tools.context.route(
    `${host.url}fishwheel.js`,
    bare("text/javascript", readFileSync(join(site, "fishwheel.js"))),
  );
  await tools.context.route(agency.url, bare("text/html; charset=windows-1252", SCRIPT + ELEMENT));
  const calculator = await agencyPage(tools, "");
  await calculator.paste("experiments", `marked,examined,recaptured${"\n100,99,9".repeat(60)}`);
  await calculator.table("experiments").getByText("Rows 1–50 of 61").waitFor();
  assert.equal(await calculator.page.evaluate(() => document.characterSet), "windows-1252");
  assert.doesNotMatch(await calculator.root.locator(".screen").innerText(), /[âÂÃ]/);
});

for (const isGranted of [true, false]) {
  pageTest(
    `work never saved to a file gets a reminder, with lasting storage ${isGranted ? "granted" : "refused"}`,
    async ({ open, context }) => {
      await context.addInitScript((isGranted) => {
        if (!navigator.storage) return;
        navigator.storage.persisted = async () => false;
        navigator.storage.persist = async () => ((window.asked = true), isGranted);
      }, isGranted);
      const calculator = await open("mark-recapture");
      const [{ page }, reminder] = [calculator, calculator.root.locator(".reminder")];
      await calculator.report();
      assert.deepEqual([await reminder.count(), await page.evaluate(() => window.asked)], [0, undefined]);
      await work(calculator, 100);
      await page.waitForFunction(() => window.asked);
      await calculator.report();
      assert.match(await reminder.innerText(), /never been saved to a file/);
      assert.equal(/has not agreed to keep it/.test(await reminder.innerText()), !isGranted);
      assert.match(String(await calculator.download("Save to a file")), /100,99,9/);
      await reminder.waitFor({ state: "detached" });

      await page.clock.setSystemTime(Date.now() + 3 * 24 * 3600e3);
      await page.reload();
      await calculator.report();
      assert.deepEqual(
        (await reminder.allInnerTexts()).map((text) => /last saved to a file on/.test(text)),
        isGranted ? [] : [true],
      );
    },
  );
}

pageTest("it fills a host that fits its content, on a desk and on a phone", async (tools) => {
  const within = (style) => `<div style="${style}">${ELEMENT}</div>`;
  const hosts = [
    within("display:flex"),
    within("display:flex;flex-direction:column;align-items:center"),
    within("display:grid;place-items:center"),
    within("float:left"),
    `<table><tr><td>${ELEMENT}</td></tr></table>`,
    `<dialog open>${ELEMENT}</dialog>`,
  ];
  for (const html of hosts) {
    const calculator = await agencyPage(tools, SCRIPT + html);
    await calculator.report();
    for (const width of [1280, 375]) {
      await calculator.page.setViewportSize({ width, height: 800 });
      const box = await calculator.root.boundingBox();
      assert.ok(box.width > 0.8 * width && box.x + box.width <= width, `${html} at ${width}: ${box.width}`);
    }
    await calculator.page.close();
  }
});

pageTest("spawner-recruit: the jump bar sits under a host's menu, and an anchor below it is reached", async (tools) => {
  const menu = '<nav style="position:sticky;top:0;height:60px;z-index:1;background:#eee">Menu</nav>';
  const rest = '<h2 id="contact">Contact</h2><div style="height:2000px"></div>';
  const element = ELEMENT.replace("mark-recapture", "spawner-recruit");
  const calculator = await agencyPage(tools, SCRIPT + menu + element + rest, "#contact");
  const { page } = calculator;
  await calculator.report();
  await page.waitForFunction(
    () => scrollY > 1000 && Math.abs(document.querySelector("h2").getBoundingClientRect().top) < 70,
  );
  await page.mouse.wheel(0, -600);
  const bar = await calculator.root.locator(".jumps").elementHandle();
  await page.waitForFunction((bar) => Math.round(bar.getBoundingClientRect().top) === 60, bar);
});
