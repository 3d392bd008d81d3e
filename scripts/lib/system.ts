// The programs that come from the system, and not from npm or Cargo: where they are, and how to get them.
import { existsSync } from "node:fs";
import { homedir } from "node:os";
import { posix, win32 } from "node:path";
import { execute, stop } from "./shell.ts";

/** What is asked of the machine, so that tests can stand in for another. */
export interface System {
  platform: NodeJS.Platform;
  env: Record<string, string | undefined>;
  home: string;
  exists(path: string): boolean;
}

export interface Program {
  /** The variable that names one kept somewhere else. */
  variable: string;
  commands: string[];
  /** Within an Applications folder. */
  mac: string[];
  /** Within a Program Files folder, or the user's own. */
  windows: string[];
}

/** Where to get something on each system. */
export interface Source {
  debian: string[];
  brew?: string;
  winget?: string;
  /** What to do on any other. */
  otherwise: string;
}

const here: System = { platform: process.platform, env: process.env, home: homedir(), exists: existsSync };

function firstWithin(folders: (string | undefined)[], names: string[], system: System): string | undefined {
  const path = system.platform === "win32" ? win32 : posix;
  const places = names.flatMap((name) => folders.flatMap((folder) => (folder ? path.join(folder, name) : [])));
  return places.find((place) => system.exists(place));
}

export function onPath(commands: string[], system = here): string | undefined {
  const [delimiter, ending] = system.platform === "win32" ? [";", ".exe"] : [":", ""];
  return firstWithin(
    (system.env.PATH ?? "").split(delimiter),
    commands.map((command) => command + ending),
    system,
  );
}

export function findProgram({ variable, commands, mac, windows }: Program, system = here): string | undefined {
  const { platform, env, home } = system;
  const named = env[variable] ?? onPath(commands, system);
  if (named) return named;
  if (platform === "darwin") return firstWithin(["/Applications", `${home}/Applications`], mac, system);
  if (platform !== "win32") return undefined;
  return firstWithin([env.ProgramFiles, env["ProgramFiles(x86)"], env.LOCALAPPDATA], windows, system);
}

function isDebian(system = here): boolean {
  return system.platform === "linux" && system.exists("/etc/debian_version");
}

function aptArguments({ debian }: Source): string[] {
  return ["install", "-y", "--no-install-recommends", ...debian];
}

export function howToInstall(source: Source, system = here): string {
  const run = (command: string): string => `Run this, and try again:\n\n  ${command}\n`;
  if (isDebian(system)) return run(`sudo apt-get ${aptArguments(source).join(" ")}`);
  if (system.platform === "darwin" && source.brew) return `${run(`brew install ${source.brew}`)}\n${source.otherwise}`;
  if (system.platform === "win32" && source.winget)
    return `${run(`winget install ${source.winget}`)}\n${source.otherwise}`;
  return source.otherwise;
}

/** Installs only as root on Debian. Anyone else is told what to do on their system. */
export function installSystemPackages(why: string, source: Source): void {
  if (process.getuid?.() !== 0 || !isDebian()) stop(`${why} ${howToInstall(source)}`);
  execute("apt-get", ["update"]);
  execute("apt-get", aptArguments(source), { DEBIAN_FRONTEND: "noninteractive" });
}
