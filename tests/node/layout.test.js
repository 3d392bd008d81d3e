// Holds the core's imports to the layout in docs/developing.md.
import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { posix } from "node:path";
import { test } from "node:test";

const CRATES = ["kernels", "cells", "messages", "formats", "table"];
const LAYERS = [...CRATES, "handoff", "kept", "stats", "host", "report", "method", "fishery", "methods"];
const JOBS = ["spec", "read", "estimator", "results"];

const root = new URL("../../", import.meta.url);

/** The files of a folder, by their paths within it. */
function filesOf(folder, ending) {
  return readdirSync(new URL(folder, root), { recursive: true })
    .map((file) => file.replaceAll("\\", "/"))
    .filter((file) => file.endsWith(ending) && !/\btests\b/.test(file))
    .map((file) => [file, readFileSync(new URL(folder + file, root), "utf8")]);
}

const moduleOf = (file) => file.replace(/(\/mod|\/lib)?\.rs$/, "").replaceAll("/", "::");
const sources = new Map([
  ...filesOf("src/", ".rs").map(([file, code]) => [moduleOf(file), code]),
  ...CRATES.flatMap((crate) =>
    filesOf(`crates/${crate}/src/`, ".rs").map(([file, code]) => [moduleOf(`${crate}/${file}`), code]),
  ),
]);

/** The paths in some code, with each `a::{b, c::d}` written out. */
function paths(code) {
  let text = code
    .replace(/^#\[cfg\(test\)\]\nmod tests \{[^]*/m, "")
    .replace(/pub\(in .*?\)|"(?:\\[^]|[^"\\])*"|\/\/.*|'"'/g, "");
  const group = /([\w:]+)::\{([^{}]*)\}/g;
  while (text.match(group)) {
    text = text.replace(group, (_, stem, list) => list.split(",").map((item) => `${stem}::${item.trim()}`));
  }
  return (text.match(/\w+(::\w+)+/g) ?? []).map((path) => path.split("::"));
}

/** The modules that a module names. */
function imports(module) {
  const resolve = (path) => {
    const ups = path.findIndex((part) => part !== "super");
    if (path[0] !== "crate" && ups === 0 && !sources.has(`${module}::${path[0]}`)) return [];
    const own = module.split("::");
    const crate = CRATES.includes(own[0]) ? [own[0]] : [];
    const full =
      path[0] === "crate" ? [...crate, ...path.slice(1)] : [...own.slice(0, own.length - ups), ...path.slice(ups)];
    while (full.length > 0 && !sources.has(full.join("::"))) full.pop();
    return full.length > 0 ? [full.join("::")] : [];
  };
  return new Set(paths(sources.get(module)).flatMap(resolve));
}

const graph = new Map(
  [...sources.keys()].map((module) => [module, [...imports(module)].filter((to) => to !== module)]),
);
const edges = [...graph].flatMap(([from, all]) => all.map((to) => [from.split("::"), to.split("::")]));
const shown = (wrong) => wrong.map((edge) => edge.map((path) => path.join("::")).join(" imports "));
const methods = [...sources.keys()].filter((module) => /^methods::\w+$/.test(module));

test("imports are found in use lists, in paths and through super", () => {
  for (const module of ["methods::state_space::read", "fishery::goals::chains", "method"]) {
    assert.ok(graph.get("methods::state_space").includes(module), module);
  }
  assert.ok(graph.get("methods::state_space::results").includes("methods::state_space::estimator"));
});

test("a layer imports only those below it", () => {
  const above = ([from, to]) => LAYERS.includes(from[0]) && LAYERS.indexOf(to[0]) > LAYERS.indexOf(from[0]);
  assert.deepEqual(shown(edges.filter(above)), []);
});

test("no method imports another, or the catalogue", () => {
  const reaches = ([from, to]) => from[0] === "methods" && from.length > 1 && to[0] === "methods" && to[1] !== from[1];
  assert.deepEqual(shown(edges.filter(reaches)), []);
});

test("every folder of methods/ is a method, with the usual files in the usual order", () => {
  for (const method of methods) {
    assert.ok(graph.get("methods").includes(`${method}::spec`), `${method} is not in the catalogue`);
    for (const job of JOBS) assert.ok(sources.has(`${method}::${job}`), `${method} has no ${job}`);
  }
  const early = ([from, to]) =>
    from[0] === "methods" && JOBS.includes(from[2]) && JOBS.indexOf(to[2]) > JOBS.indexOf(from[2]);
  assert.deepEqual(shown(edges.filter((edge) => edge[1][0] === "methods").filter(early)), []);
});

function circles(graph) {
  const [done, found] = [new Set(), []];
  const visit = (module, trail) => {
    if (trail.includes(module)) return found.push([...trail.slice(trail.indexOf(module)), module].join(" > "));
    if (done.has(module)) return;
    done.add(module);
    for (const next of graph.get(module) ?? []) visit(next, [...trail, module]);
  };
  for (const module of graph.keys()) visit(module, []);
  return found;
}

test("no Rust files import in a circle", () => {
  assert.ok(graph.get("table::read").includes("table::shape::header"));
  assert.deepEqual(circles(graph), []);
});

test("no files of the page import in a circle, even for their types", () => {
  const imported = ([file, code]) => [
    file,
    [...code.matchAll(/(?:from |import\()"(\.[^"]+)"/g)].map(([, path]) => posix.join(posix.dirname(file), path)),
  ];
  const page = new Map(filesOf("www/", ".ts").map(imported));
  assert.ok(page.get("element/calculator.ts").includes("element/place.ts"));
  assert.deepEqual(circles(page), []);
});

test("every file of Rust tests is compiled", () => {
  const folder = new URL("../rust/", import.meta.url);
  const listed = [...readFileSync(new URL("main.rs", folder), "utf8").matchAll(/^mod (\w+);/gm)].map(
    ([, name]) => name,
  );
  assert.deepEqual(
    readdirSync(folder)
      .map((file) => file.replace(".rs", ""))
      .sort(),
    [...listed, "main"].sort(),
  );
});
