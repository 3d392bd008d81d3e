import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { existsSync, openSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { cli, fishwheel, scratch, scratchFile } from "./command.js";

const table = `experiments=${scratchFile("tags.csv", "marked,examined,recaptured\n1000,99,9\n")}`;

test("it prints readable tables, or JSON", () => {
  const args = ["mark-recapture", "--table", table, "--set", "estimator=bailey"];
  assert.match(fishwheel(...args).stdout, /^Abundance +10,000 +2,860 /m);
  assert.equal(JSON.parse(fishwheel(...args, "--json").stdout).estimates[0].value, 10_000);
});

test("bad input goes to standard error with exit status 1", () => {
  const bad = `experiments=${scratchFile("bad.csv", "marked,examined,recaptured\n10,\u001b[2Jmany,9\n")}`;
  for (const [args, message] of [
    [["mark-recapture", "--table", bad], /table "experiments", row 2, column "examined"/],
    [["mark-recapture"], /table "experiments".*missing/],
    [["mark-recapture", "--table", "experiments=nowhere.csv"], /Cannot read nowhere.csv/],
    [["mark-recapture", "--table", "tags.csv"], /--table NAME=FILE/],
    [["mark-recapture", "--table", table, "--set", "estimator=schnabel"], /chapman, bailey, petersen/],
    [["mark-recapture", "--table", table, "--set", "level=95"], /from 0.5 to 0.999/],
    [["mark-recapture", "--table", table, "--set", "colour=red"], /no such option/],
    [["mark-recapture", "--tabel", table], /Unknown option/],
    [["schnabel"], /no method called "schnabel"/],
    [["run", scratchFile("cut.json", '{"format": "fishwh')], /damaged/],
  ]) {
    const { status, stdout, stderr } = fishwheel(...args);
    assert.deepEqual([status, stdout], [1, ""]);
    assert.match(stderr, message);
    assert.ok(!stderr.includes("\u001b") && !stderr.includes("    at "), stderr);
  }
});

test("help lists the methods, and each method's tables and options", () => {
  assert.match(fishwheel("--help").stdout, /^stock-run /m);
  assert.match(fishwheel("mark-recapture", "--help").stdout, /recaptured[^]*estimator=chapman\|bailey\|petersen/);
});

test("it saves the analysis and writes tables, figures and a workbook that it can read", () => {
  const [saved, book, folder] = ["a.fishwheel.json", "a.xlsx", "out"].map((name) => join(scratch, name));
  const first = fishwheel("mark-recapture", "--table", table, "--save", saved, "--xlsx", book, "--out", folder);
  assert.equal(fishwheel("run", saved).stdout, first.stdout);
  assert.deepEqual(readdirSync(folder), ["abundance.csv", "estimates.csv", "profile-1.svg"]);
  assert.match(readFileSync(join(folder, "profile-1.svg"), "utf8"), /^<svg [^]*Cut-off/);
  const again = fishwheel(
    "mark-recapture",
    "--table",
    `experiments=${book}`,
    "--set",
    "experiments.sheet=input experiments",
  );
  assert.equal(again.stdout.split("\n")[0], first.stdout.split("\n")[0]);
});

const withShell = { skip: spawnSync("sh", ["-c", ":"]).status !== 0 && "there is no POSIX shell" };

test("a question prints flags that a shell can run, and --strict fails until one is given", withShell, () => {
  const file = scratchFile("unsure.csv", 'year,gillnet,"Joe\'s `camp`, upper",weir\n2020,1511,407,9023\n');
  const args = ["run-accounting", "--table", `components=${file}`];
  const [plain, strict] = [fishwheel(...args), fishwheel(...args, "--strict")];
  assert.deepEqual([plain.status, plain.stderr, strict.status], [0, "", 1]);
  assert.match(plain.stdout, /^Question: .*\n[^]*^Provisional: /m);
  const [, flags] = /removed after the count.*\n +(--set .*)/.exec(strict.stderr);
  const words = spawnSync("sh", ["-c", `printf '%s\\n' ${flags}`], { encoding: "utf8" }).stdout.trimEnd();
  const answered = fishwheel(...args, ...words.split("\n"), "--strict", "--json");
  assert.equal(answered.status, 0, answered.stderr);
  assert.equal(JSON.parse(answered.stdout).estimates.find(({ name }) => name === "escapement").value, 9023 - 407);
});

test("a refusal prints the flags that would settle it", () => {
  const file = scratchFile("either.csv", "marked;examined;recaptured\n1.000;99;9\n");
  const { status, stderr } = fishwheel("mark-recapture", "--table", `experiments=${file}`);
  assert.equal(status, 1);
  assert.match(stderr, /A comma.*\n +--set experiments\.decimal=comma/);
});

test(
  "output that cannot be written fails the command",
  { skip: !existsSync("/dev/full") && "there is no /dev/full" },
  () => {
    const stdio = ["ignore", openSync("/dev/full", "w"), "pipe"];
    const { status, stderr } = spawnSync(process.execPath, [cli, "mark-recapture", "--example", "single"], {
      stdio,
      encoding: "utf8",
    });
    assert.deepEqual([status, /^Cannot write to standard output/.test(stderr)], [1, true]);
  },
);

test("an empty optional table is warned of, and a second - is refused", () => {
  const given = (other) =>
    spawnSync(process.execPath, [cli, "mark-recapture", "--table", "experiments=-", "--table", `radio_tags=${other}`], {
      input: "marked,examined,recaptured\n100,99,9",
      encoding: "utf8",
    });
  assert.match(given(scratchFile("empty.csv", "\n")).stdout, /^Warning: The table radio_tags is empty/);
  const { status, stderr } = given("-");
  assert.deepEqual([status, /named twice/.test(stderr)], [1, true]);
});
