// Sets up whatever is missing, then runs every test: Rust, then the built package and site.
import { readdirSync } from "node:fs";
import "./build.ts";
import { chromiumPath, firefoxPath } from "./lib/browsers.ts";
import { execute, root } from "./lib/shell.ts";

chromiumPath();
firefoxPath();
execute("cargo", ["test", "--locked", "--no-fail-fast"]);

const files = ["tests/node", "tests/browser"].flatMap((folder) =>
  readdirSync(root + folder)
    .filter((file) => file.endsWith(".test.js"))
    .map((file) => `${folder}/${file}`),
);
// One at a time, because the package test rebuilds dist/ and the samplers use every core.
execute(process.execPath, ["--import", "tsx", "--test", "--test-concurrency=1", "--test-reporter=spec", ...files]);
