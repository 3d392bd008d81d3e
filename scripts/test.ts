// Sets up whatever is missing, then runs every test: Rust, then the built package and site.
// `npm test -- METHOD` runs only that method's Rust and browser tests.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { chromiumPath, firefoxPath, officePath } from "./lib/browsers.ts";
import { rustModules } from "./lib/modules.ts";
import { execute, root, stop } from "./lib/shell.ts";

const WHOLE_PRODUCT = /firefox|loading|offline|office|package|upgrade/;

const [method] = process.argv.slice(2);
if (method && !existsSync(`${root}docs/methods/${method}.md`)) {
  const names = readdirSync(`${root}docs/methods`).map((file) => file.replace(".md", ""));
  stop(`There is no method called ${method}. Use one of: ${names.join(", ")}.`);
}

await import("./build.ts");
chromiumPath();
if (!method) {
  firefoxPath();
  officePath();
}
execute("cargo", ["test", "--locked", "--no-fail-fast", ...(method ? ["--", ...rustModules(method)] : [])]);

/** The harness then chooses among the file's tests. */
const mayTest = (file: string): boolean =>
  !method || (!WHOLE_PRODUCT.test(file) && new RegExp(`${method}|of methods`).test(readFileSync(root + file, "utf8")));
const files = (method ? ["tests/browser"] : ["tests/browser", "tests/node"])
  .flatMap((folder) => readdirSync(root + folder).map((file) => `${folder}/${file}`))
  .filter((file) => file.endsWith(".test.js") && mayTest(file));
const concurrency = `--test-concurrency=${availableParallelism()}`;
execute(process.execPath, ["--import", "tsx", "--test", concurrency, "--test-reporter=spec", ...files], {
  FISHWHEEL_METHOD: method,
});
