// Writes the package to dist/ and the static site to site/. FISHWHEEL_QUICK=1 skips size optimisation and types.
import { writeFileSync } from "node:fs";
import { buildElement } from "./lib/element.ts";
import { buildPackage } from "./lib/package.ts";
import { root, stop } from "./lib/shell.ts";
import { buildSite } from "./lib/site.ts";
import { digest, isStamped } from "./lib/stamp.ts";
import { nodeFault } from "./lib/versions.ts";
import { buildWasm } from "./lib/wasm.ts";

const SOURCES = [
  "build/wasm/stamp",
  "bin",
  "docs",
  "scripts",
  "www",
  "index.html",
  "package-lock.json",
  "tsconfig.json",
  "tsconfig.package.json",
];

const fault = nodeFault(process.versions.node);
if (fault) stop(fault);

const quick = Boolean(process.env.FISHWHEEL_QUICK);
buildWasm(quick);
const [stampFile, sources] = [`${root}build/stamp`, digest(SOURCES)];
const stamp = (): string => sources + digest(["dist", "site"]);
// Leaving a current build alone also lets `npm pack` run beside the tests that read it.
if (!isStamped(stampFile, stamp())) {
  const element = await buildElement(quick);
  await buildPackage(element.script, !quick);
  await buildSite(element);
  writeFileSync(stampFile, stamp());
}
