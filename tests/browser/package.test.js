// The package as a user gets it, installed in an empty folder.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { createServer } from "vite";
import { serve } from "../../scripts/lib/server.ts";
import { npmCommand, root } from "../../scripts/lib/shell.ts";
import { scratch } from "../node/command.js";
import { pageTest } from "./harness.js";

const PROGRAM = `import { init, run } from "fishwheel";
await init();
const tables = { experiments: "marked,examined,recaptured\\n1000,99,9" };
const report = await run({ method: "mark-recapture", tables, options: { estimator: "bailey" } });
console.log(String(report.estimates[0].value));`;

const sh = (cwd, command, args, env) =>
  execFileSync(command, args, {
    cwd,
    encoding: "utf8",
    stdio: "pipe",
    maxBuffer: 1e9,
    env: { ...process.env, ...env },
  });

const example = (folder, ...flags) =>
  sh(folder, ...npmCommand("exec", "--no", "--", "fishwheel", "mark-recapture", "--example", "single", ...flags));

function install(name, source, env) {
  const folder = join(scratch, name);
  mkdirSync(folder);
  writeFileSync(join(folder, "package.json"), '{ "type": "module" }');
  writeFileSync(join(folder, "program.js"), PROGRAM);
  sh(folder, ...npmCommand("install", source), env);
  assert.equal(sh(folder, process.execPath, ["program.js"]).trim(), "10000");
  assert.match(example(folder), /92,213/);
  return folder;
}

pageTest(
  "the packed package has types, and runs as the API, the command and the element, under Vite and on a server",
  async ({ open, context, allow, t }) => {
    const packed = sh(root, ...npmCommand("pack", "--pack-destination", scratch))
      .trim()
      .split("\n")
      .at(-1);
    const folder = install("from-pack", join(scratch, packed));

    writeFileSync(
      join(folder, "typed.ts"),
      `import "fishwheel/element";\n${PROGRAM}
    // @ts-expect-error
    report.estimates[0].value.toUpperCase();
    document.querySelector("fishwheel-calculator")?.addEventListener("fishwheel-report", (event) => event.detail.summary.length);`,
    );
    sh(folder, process.execPath, [
      join(root, "node_modules/typescript/bin/tsc"),
      "--noEmit",
      "--strict",
      "--module",
      "nodenext",
      "typed.ts",
    ]);

    writeFileSync(
      join(folder, "index.html"),
      `<!doctype html><link rel="icon" href="data:,">
    <script type="importmap">{ "imports": { "fishwheel": "./node_modules/fishwheel/dist/browser.js" } }</script>
    <script type="module" src="program.js"></script>
    <script src="node_modules/fishwheel/dist/fishwheel.js"></script>
    <fishwheel-calculator method="mark-recapture"></fishwheel-calculator>`,
    );
    const host = await serve(folder);
    t.after(host.close);
    allow(host.url);
    const [calculator] = await Promise.all([
      open(host.url),
      context.waitForEvent("console", (message) => message.text() === "10000"),
    ]);
    assert.equal((await calculator.headlines())[0], "130,508");

    sh(folder, process.execPath, ["--input-type=module", "-e", 'import "fishwheel/element"']);
    example(folder, "--docx", "single.docx");
    assert.ok(existsSync(join(folder, "single.docx")));

    writeFileSync(
      join(folder, "index.html"),
      '<link rel="icon" href="data:,"><script type="module" src="program.js"></script>',
    );
    const prints = (url) => {
      allow(url);
      return Promise.all([open(url), context.waitForEvent("console", (message) => message.text() === "10000")]);
    };
    const vite = await createServer({ root: folder, logLevel: "error", server: { host: "127.0.0.1", port: 0 } });
    t.after(() => vite.close());
    await prints((await vite.listen()).resolvedUrls.local[0]);

    cpSync(join(folder, "node_modules/fishwheel/dist/browser.js"), join(folder, "moved/api.js"));
    const address = JSON.stringify("/node_modules/fishwheel/dist/fishwheel_bg.wasm");
    writeFileSync(
      join(folder, "moved/program.js"),
      PROGRAM.replace('"fishwheel"', '"./api.js"').replace("init()", `init(${address})`),
    );
    cpSync(join(folder, "index.html"), join(folder, "moved/index.html"));
    await prints(`${host.url}moved/`);
  },
);

test("installing from a git URL builds a working package", { timeout: 3_000_000 }, () => {
  // A repository of the files as they now stand, committed or not.
  const repository = join(scratch, "repository");
  // A zip download has no repository to list them from.
  const made = [".git", "target", "node_modules", "build", "dist", "site"];
  for (const name of readdirSync(root).filter((name) => !made.includes(name)))
    cpSync(join(root, name), join(repository, name), { recursive: true });
  // Unchanged sources need no second compile, which would take minutes. The build checks this against them.
  cpSync(join(root, "build/wasm"), join(repository, "build/wasm"), { recursive: true });
  sh(repository, "git", ["init"]);
  sh(repository, "git", ["add", "--force", "."]);
  sh(repository, "git", ["-c", "user.name=test", "-c", "user.email=test@example.invalid", "commit", "-m", "Test"]);
  install("from-git", `git+${pathToFileURL(repository)}`);
});
