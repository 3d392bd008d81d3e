// The Kuskokwim fit with all its profile intervals, against SciPy, TMB and the release, and again with ten times the years.
import { execute, output, stop } from "../scripts/lib/shell.ts";
import { installSystemPackages } from "../scripts/lib/system.ts";
import { commit, compare } from "./earlier.ts";
import { example, measure, megabytes, shared, target } from "./harness.ts";
import { runPeer } from "./peers.ts";

const COPIES = 10;
const YEARS_APART = 20;

const script = shared("reference/run_reconstruction.py");
const hasSciPy = (python: string): boolean => output(python, ["-c", "import scipy"]) !== undefined;
const python = ["python3", "/usr/bin/python3"].find(hasSciPy) ?? installSciPy();

function installSciPy(): string {
  installSystemPackages("This benchmark needs SciPy.", {
    debian: ["python3-scipy"],
    otherwise: "Install it for python3.",
  });
  execute("/usr/bin/python3", ["-c", "import scipy"]);
  return "/usr/bin/python3";
}

/** The script's processor time on one thread, without starting Python or importing SciPy. */
function sciPySeconds(): number {
  const timed = `import runpy, sys, time, scipy.optimize
sys.argv = sys.argv[1:]
began = time.process_time()
runpy.run_path(sys.argv[0])
print(time.process_time() - began)`;
  const threads = { OMP_NUM_THREADS: "1", OPENBLAS_NUM_THREADS: "1" };
  const printed = output(python, ["-c", timed, script, shared("data/kuskokwim")], threads);
  return Number((printed ?? stop("The SciPy script failed.")).split("\n").at(-1));
}

/** The rows from 1988 on, repeated in earlier periods. */
function lengthened(table: string): string {
  const [header, ...rows] = table.trim().split("\n");
  const fitted = rows.filter((row) => parseInt(row) >= 1988);
  const copy = (back: number): string[] => fitted.map((row) => `${parseInt(row) - YEARS_APART * back}${row.slice(4)}`);
  return [header, ...Array.from({ length: COPIES }, (_, at) => copy(COPIES - 1 - at)).flat()].join("\n");
}

function show(name: string, request: Parameters<typeof measure>[0], runs: number): number {
  const { processorSeconds, report } = measure(request, runs);
  const profiles = report.figures.filter((figure) => figure.name.startsWith("profile-")).length;
  console.log(
    `${name}: ${profiles} profiles in ${(processorSeconds * 1e3).toFixed(1)} ms, ${megabytes().toFixed(1)} MB`,
  );
  return processorSeconds;
}

const kuskokwim = example("run-reconstruction", "kuskokwim");
const seconds = show("Kuskokwim, 20 years", kuskokwim, 41);
const tables = Object.entries(kuskokwim.tables).map(([name, table]) => [name, lengthened(table as string)] as const);
show(`${COPIES * YEARS_APART} years`, { ...kuskokwim, tables: Object.fromEntries(tables) }, 3);
const reference = sciPySeconds();
console.log(`SciPy, 20 years: ${(reference * 1e3).toFixed(0)} ms`);
target(`${(reference / seconds).toFixed(0)} times as fast as SciPy (at least 50)`, reference >= 50 * seconds);
const tmb = runPeer("TMB", [shared("data/kuskokwim")]).seconds;
console.log(`TMB, 20 years: ${(tmb * 1e3).toFixed(0)} ms, ${(tmb / seconds).toFixed(0)} times as long`);
const { now, before } = await compare(kuskokwim, 61);
target(`${(before / now).toFixed(2)} times as fast as ${commit} (at least 2)`, before >= 2 * now);
