// What the set-up does on systems other than the one that runs the tests.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { CHROMIUM, FIREFOX, OFFICE } from "../../scripts/lib/browsers.ts";
import { root } from "../../scripts/lib/shell.ts";
import { findProgram, howToInstall } from "../../scripts/lib/system.ts";
import { nodeFault, OLDEST_NODE, OLDEST_RUST, rustFault, WASM_BINDGEN } from "../../scripts/lib/versions.ts";

const read = (file) => readFileSync(join(root, file), "utf8");
const system = (platform, env, ...files) => ({
  platform,
  env,
  home: "/Users/u",
  exists: (path) => files.includes(path),
});

test("an old or missing Rust or Node is refused with the version that is needed", () => {
  assert.match(rustFault("rustc 1.89.0 (29483883e 2025-08-04)"), /needs Rust 1\.91 or later, and this is 1\.89\.0/);
  assert.match(rustFault(undefined), /there is none.*rustup\.rs/);
  for (const version of ["1.91.0", "1.100.0-nightly"]) assert.equal(rustFault(`rustc ${version}`), undefined);
  assert.match(nodeFault("20.9.0"), /needs Node 20\.19 or later/);
  for (const version of ["20.19.0", "22.1.0"]) assert.equal(nodeFault(version), undefined);
  assert.ok(read("README.md").includes(`Rust ${OLDEST_RUST} and Node ${OLDEST_NODE}`));
});

test("the wasm-bindgen that is installed is the one that the core is built with", () => {
  assert.ok(read("scripts/wasm-bindgen/Cargo.lock").includes(`"wasm-bindgen-cli"\nversion = "${WASM_BINDGEN}"`));
});

test("browsers are found where Windows and macOS keep them", () => {
  const env = { PATH: "C:\\Tools;C:\\Bin", ProgramFiles: "C:\\PF", "ProgramFiles(x86)": "C:\\PF86" };
  for (const [program, platform, path] of [
    [CHROMIUM, "win32", "C:\\PF86\\Microsoft\\Edge\\Application\\msedge.exe"],
    [FIREFOX, "win32", "C:\\Bin\\firefox.exe"],
    [OFFICE, "win32", "C:\\PF\\LibreOffice\\program\\soffice.com"],
    [FIREFOX, "darwin", "/Users/u/Applications/Firefox.app/Contents/MacOS/firefox"],
  ]) {
    assert.equal(findProgram(program, system(platform, env, path)), path);
    assert.equal(findProgram(program, system(platform, env)), undefined);
  }
  assert.equal(findProgram(FIREFOX, system("linux", { FIREFOX: "/opt/fox" })), "/opt/fox");
});

test("each system is told of its own installer", () => {
  assert.match(howToInstall(FIREFOX, system("linux", {}, "/etc/debian_version")), /apt-get install.* firefox-esr/);
  for (const [platform, advice] of [
    ["darwin", /brew install --cask firefox/],
    ["win32", /winget install Mozilla\.Firefox/],
    ["linux", /mozilla\.org/],
  ]) {
    assert.match(howToInstall(FIREFOX, system(platform, {})), advice);
    assert.doesNotMatch(howToInstall(FIREFOX, system(platform, {})), /apt-get/);
  }
});
