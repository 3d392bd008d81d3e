// Random edits, undos, reloads, tab switches and storage failures. FISHWHEEL_SEEDS=1,2,3 tries other seeds.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { file, step } from "./flows.js";
import { pageTest } from "./harness.js";
import { breakStorage, faultyStorage, mendStorage, saved } from "./storage.js";

const MOVES = 45;
const SEEDS = (process.env.FISHWHEEL_SEEDS ?? "2027").split(",").map(Number);
const CREEK = readFileSync(new URL("../saved/version-2.fishwheel.json", import.meta.url), "utf8");
const TABLE = "year\tmarked\texamined\trecaptured\n2020\t1000\t499\t49";

/** A whole number below the one given, by Park and Miller's generator. */
function generator(seed) {
  let state = seed;
  return (below) => (state = (state * 48271) % 2147483647) % below;
}

/** All at one moment: what the page says of saving, and the inputs that it shows. */
function seen({ root }) {
  return root.evaluate(({ shadowRoot }) => ({
    state: shadowRoot.querySelector(".save-state")?.textContent,
    inputs: [".as-text", "#option-level"].map((part) => shadowRoot.querySelector(part)?.value),
  }));
}

async function showText(tab, isProject) {
  if (isProject) await step(tab, "mark-recapture").click();
  await tab.table("experiments").getByRole("button", { name: "Text" }).click();
  await tab.root.locator(".as-text").waitFor();
}

for (const [kind, given] of [
  ["an analysis", file("creek.csv", TABLE)],
  ["a project", file("creek.fishwheel.json", CREEK)],
]) {
  for (const seed of SEEDS) {
    pageTest(
      `what the page calls saved is what a reload gives: ${kind}, seed ${seed}`,
      async ({ open, context }) => {
        await context.addInitScript(faultyStorage);
        const [random, isProject, first] = [generator(seed), kind === "a project", await open("")];
        await first.root.getByLabel("Choose files").setInputFiles(given);
        if (!isProject) await first.root.locator('[data-suggestion="mark-recapture"]').click();
        await saved(first);
        const tabs = [first, await open(first.page.url()), await open(first.page.url())];
        for (const tab of tabs) await showText(tab, isProject);
        const witness = tabs.pop();
        // It is reloaded often, and shows its inputs without the core.
        const holdCore = () => witness.page.route("**/*.bin", () => undefined);
        await holdCore();
        /** Until it is edited, or once that is undone, the table is the file's bytes, which only the core can show. */
        const reloadWitness = async () => {
          await witness.page.reload();
          if (!isProject) await witness.button("Grid").waitFor();
          const isFile = !isProject && !(await witness.button("Text").isVisible());
          if (isFile) await witness.page.unroute("**/*.bin").then(() => witness.page.reload());
          await showText(witness, isProject);
          if (isFile) await holdCore();
        };
        const [trail, broken] = [[], new Set()];
        let [tab, year, checks] = [first, 2020, 0];
        const edit = async (change) => tab.root.locator(".as-text").fill(change((await seen(tab)).inputs[0].trimEnd()));
        const separator = (text) => (text.includes("\t") ? "\t" : ",");
        const fail = (fault) => broken.add(tab) && breakStorage(tab, fault);
        const moves = {
          add: () => edit((text) => `${text}\n${[++year, 900 + random(99), 499, 49].join(separator(text))}`),
          correct: () => edit((text) => text.replace(/(2020[\t,])\d+/, `$1${1000 + random(999)}`)),
          option: () => tab.set("level", `0.${80 + random(19)}`),
          undo: () => tab.button("Undo").first().click({ force: true }),
          redo: () => tab.button("Redo").click({ force: true }),
          switch: () => (tab = tabs[1 - tabs.indexOf(tab)]).page.bringToFront(),
          drop: () => breakStorage(tab),
          fill: () => fail({ isFull: true }),
          close: () => fail({ isClosed: true }),
          mend: async () => {
            broken.delete(tab);
            await mendStorage(tab);
            await tab.page.evaluate(() => dispatchEvent(new Event("focus")));
          },
          reload: async () => {
            broken.delete(tab);
            await tab.page.reload();
            await showText(tab, isProject);
          },
          choose: async () => {
            const button = tab.button(random(2) ? "Keep this tab's" : "Use the other tab's");
            if (!(await button.isVisible())) return;
            await button.click();
            await showText(tab, isProject);
          },
        };
        const likely = [...Object.keys(moves), "add", "add", "correct", "switch", "switch", "mend", "mend", "choose"];

        /** News between tabs takes a moment, so a tab is looked at until it is right or says that it is not saved. */
        const check = async () => {
          for (let looks = 0; ; looks++) {
            const before = await Promise.all(tabs.map(seen));
            if (before.some(({ state }) => state === "Saving…") && looks < 50) {
              await tab.page.waitForTimeout(50);
              continue;
            }
            const claims = before.filter(({ state }) => state === "Saved on this device");
            const isExcused = (one, at) =>
              one.state !== "Saving…" && (broken.has(tabs[at]) || one.state !== "Not saved");
            if (claims.length === 0 && before.every(isExcused)) return;
            await reloadWitness();
            const { inputs } = await seen(witness);
            if (claims.every((claim) => String(claim.inputs) === String(inputs)) && before.every(isExcused))
              return checks++;
            assert.ok(looks < 5, `after ${trail.join(", ")}: ${JSON.stringify({ before, reloaded: inputs })}`);
          }
        };
        await check();
        while (trail.length < MOVES) {
          trail.push(likely[random(likely.length)]);
          await moves[trail.at(-1)]();
          if (!["switch", "drop", "fill", "close"].includes(trail.at(-1))) await check();
        }
        for (tab of tabs) await moves.mend();
        await check();
        assert.ok(checks > 5, `only ${checks} checks in ${trail.join(", ")}`);
      },
      { serviceWorkers: "block" },
    );
  }
}
