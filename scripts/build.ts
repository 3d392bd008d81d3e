// Writes the package to dist/ and the static site to site/. FISHWHEEL_QUICK=1 skips the slow size optimisations.
import { buildApi } from "./lib/package.ts";
import { buildWasm } from "./lib/wasm.ts";

buildWasm(Boolean(process.env.FISHWHEEL_QUICK));
await buildApi();
