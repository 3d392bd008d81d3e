// What each release stored, as scripts/record-release.ts kept it, opens whole in this build.
import assert from "node:assert/strict";
import { cpSync, existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { after } from "node:test";
import { root } from "../../scripts/lib/shell.ts";
import { serve } from "../../scripts/lib/server.ts";
import { site } from "../../scripts/lib/site.ts";
import { scratch } from "../node/command.js";
import { step } from "./flows.js";
import { Calculator, pageTest } from "./harness.js";

const [saved, folder] = [join(root, "tests/saved"), join(scratch, "upgraded")];
cpSync(site, folder, { recursive: true });
cpSync(join(saved, "pages"), folder, { recursive: true });
const host = await serve(folder);
after(host.close);

const releases = readdirSync(saved).filter((name) => existsSync(join(saved, name, "database.json")));
assert.ok(releases.includes("2d50cb7") && releases.includes("28882ac"));

const shows = ({ root }, text) => root.locator(".outcome:not(.stale) .headlines").getByText(text).first().waitFor();

async function earlier(calculator) {
  await calculator.root.getByText("Earlier versions").click();
  await calculator
    .button(/^Before pasting a table/)
    .first()
    .click();
}

for (const release of releases) {
  const path = (name) => join(saved, release, name);
  const text = (name) => readFileSync(path(name), "utf8").trim();
  const storageState = {
    cookies: [],
    origins: [{ origin: new URL(host.url).origin, localStorage: [], indexedDB: JSON.parse(text("database.json")) }],
  };
  const releaseTest = (name, body, isStored = true) => {
    const visit = ({ open, allow }) => {
      allow(host.url);
      return body((address) => open(host.url + address));
    };
    pageTest(`${release}: ${name}`, visit, isStored ? { storageState } : {});
  };
  const listed = (calculator, hasText) => calculator.root.locator(".shelf li", { hasText }).locator(".link").click();
  const isWhole = async (calculator) => {
    await calculator.table("escapements").getByRole("option", { name: "Permits" }).waitFor({ state: "attached" });
    assert.equal(await calculator.cell("escapements", 3, 2).inputValue(), "Private crew 1");
    assert.ok((await calculator.estimate("goal_lower")).value > 1000);
  };

  releaseTest("autosaves and earlier versions open, and are in recent work", async (open) => {
    const calculator = await open("");
    await listed(calculator, /Mark–recapture\s+Analysis/);
    await shows(calculator, "2,000");
    const { options } = await calculator.report();
    assert.deepEqual([options.level, options.estimator], [0.8, "bailey"]);
    await earlier(calculator);
    await shows(calculator, "1,000");
    await calculator.button("Start page").click();
    await listed(calculator, /Mark–recapture\s+From a link/);
    await shows(calculator, "3,000");
    await shows(await open(text("analysis.link")), "3,000");
    await isWhole(await open("#percentile-goal"));
  });

  releaseTest("work in a shadow root, under a query and in a frame is still found", async (open) => {
    const hosted = await open("query.html?river=kenai");
    await shows(hosted, "5,000");
    await earlier(hosted);
    await shows(hosted, "4,000");
    const { page } = await open("frames.html");
    await shows(new Calculator(page, page.frameLocator("iframe").last().locator("fishwheel-calculator")), "6,000");
  });

  releaseTest(
    "files and links open, with a whole workbook where they held one",
    async (open) => {
      for (const [name, check] of [
        ["analysis", (opened) => shows(opened, "1,000")],
        ["workbook", isWhole],
      ]) {
        await check(await open(text(`${name}.link`)));
        const calculator = await open("");
        await calculator.root.getByLabel("Choose files").setInputFiles(path(`${name}.fishwheel.json`));
        await check(calculator);
      }
    },
    false,
  );

  if (!existsSync(path("project.link"))) continue;
  const runs = (calculator, run) => step(calculator, "run-accounting").getByText(run).first().waitFor();

  releaseTest("projects and a camp's log open", async (open) => {
    const calculator = await open("");
    await listed(calculator, /Simulated creek\s+Project,/);
    await runs(calculator, "14,500");
    await calculator.button("Start page").click();
    await listed(calculator, /Simulated creek\s+Project. From a link/);
    await runs(calculator, "15,500");
    assert.match(
      await (await open("#passage")).root.getByLabel("The latest entries").innerText(),
      /right: 4\n[^]*left: 7/,
    );
  });

  releaseTest(
    "a project's file and link open",
    async (open) => {
      await runs(await open(text("project.link")), "14,500");
      const calculator = await open("");
      await calculator.root.getByLabel("Choose files").setInputFiles(path("project.fishwheel.json"));
      await runs(calculator, "14,500");
    },
    false,
  );
}
