import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { homedir } from "node:os";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";

export const root = fileURLToPath(new URL("../..", import.meta.url));

/** Outside the project, so that every clone on a machine shares one slow install. */
export const cache = join(process.env.XDG_CACHE_HOME ?? join(homedir(), ".cache"), "fishwheel");

type Environment = Record<string, string | undefined>;

/** Runs a command in the project's root and says whether it worked. */
export function attempt(command: string, args: string[], env: Environment = {}): boolean {
  return spawnSync(command, args, { cwd: root, stdio: "inherit", env: { ...process.env, ...env } }).status === 0;
}

export function execute(command: string, args: string[], env: Environment = {}): void {
  if (!attempt(command, args, env)) stop(`This command failed: ${[command, ...args].join(" ")}`);
}

/** What a command prints, or undefined when it is missing or fails. */
export function output(command: string, args: string[], env: Environment = {}): string | undefined {
  const result = spawnSync(command, args, { cwd: root, encoding: "utf8", env: { ...process.env, ...env } });
  return result.status === 0 ? result.stdout.trim() : undefined;
}

export function onPath(...names: string[]): string | undefined {
  const folders = (process.env.PATH ?? "").split(delimiter);
  return names.flatMap((name) => folders.map((folder) => join(folder, name))).find((path) => existsSync(path));
}

/** Installs system packages as root on Debian. Anyone else is given the one command to run. */
export function installSystemPackages(why: string, packages: string[]): void {
  const install = ["install", "-y", "--no-install-recommends", ...packages];
  if (process.getuid?.() !== 0 || !existsSync("/etc/debian_version")) {
    stop(`${why} On Debian, run:\n\n  sudo apt-get ${install.join(" ")}\n`);
  }
  execute("apt-get", ["update"]);
  execute("apt-get", install, { DEBIAN_FRONTEND: "noninteractive" });
}

export function stop(message: string): never {
  console.error(message);
  process.exit(1);
}
