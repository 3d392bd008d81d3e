// Writes the package to dist/ and the static site to site/. FISHWHEEL_QUICK=1 skips size optimisation and types.
import { buildElement } from "./lib/element.ts";
import { buildPackage } from "./lib/package.ts";
import { buildSite } from "./lib/site.ts";
import { buildWasm } from "./lib/wasm.ts";

const quick = Boolean(process.env.FISHWHEEL_QUICK);
buildWasm(quick);
const element = await buildElement(quick);
await buildPackage(element.script, !quick);
await buildSite(element);
