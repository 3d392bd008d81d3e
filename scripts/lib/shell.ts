import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { homedir } from "node:os";
import { dirname, join } from "node:path";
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

/** On Windows npm is a batch file, which cannot be started without a shell, so Node runs its script. */
export function npmCommand(...args: string[]): [command: string, args: string[]] {
  const scripts = [process.env.npm_execpath, join(dirname(process.execPath), "node_modules/npm/bin/npm-cli.js")];
  const script = scripts.find((path) => path?.endsWith("npm-cli.js") && existsSync(path));
  return script ? [process.execPath, [script, ...args]] : ["npm", args];
}

export function stop(message: string): never {
  console.error(message);
  process.exit(1);
}
