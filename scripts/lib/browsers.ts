import { existsSync } from "node:fs";
import { type Browser, chromium } from "playwright-core";
import { attempt } from "./shell.ts";
import { findProgram, installSystemPackages, type Program, type Source } from "./system.ts";

const CHROMIUM_FLAGS = [
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
  "--disable-quic",
];

export const CHROMIUM: Program & Source = {
  variable: "CHROMIUM",
  commands: ["chromium", "chromium-browser", "google-chrome"],
  mac: ["Google Chrome.app/Contents/MacOS/Google Chrome", "Chromium.app/Contents/MacOS/Chromium"],
  windows: ["Google/Chrome/Application/chrome.exe", "Microsoft/Edge/Application/msedge.exe"],
  debian: ["chromium", "fonts-liberation"],
  brew: "--cask google-chrome",
  winget: "Google.Chrome",
  otherwise: "Installers are at https://www.google.com/chrome/. If you have it, set CHROMIUM to its path.",
};

export const FIREFOX: Program & Source = {
  variable: "FIREFOX",
  commands: ["firefox-esr", "firefox"],
  mac: ["Firefox.app/Contents/MacOS/firefox"],
  windows: ["Mozilla Firefox/firefox.exe"],
  debian: ["firefox-esr"],
  brew: "--cask firefox",
  winget: "Mozilla.Firefox",
  otherwise: "Installers are at https://www.mozilla.org/firefox/. If you have it, set FIREFOX to its path.",
};

export const OFFICE: Program & Source = {
  variable: "SOFFICE",
  commands: ["soffice", "libreoffice"],
  mac: ["LibreOffice.app/Contents/MacOS/soffice"],
  // Unlike soffice.exe, this one waits until the file is converted.
  windows: ["LibreOffice/program/soffice.com"],
  debian: ["libreoffice-writer", "libreoffice-calc"],
  brew: "--cask libreoffice",
  winget: "TheDocumentFoundation.LibreOffice",
  otherwise: "Installers are at https://www.libreoffice.org/. If you have it, set SOFFICE to its path.",
};

function installed(program: Program & Source, why: string): string {
  if (!findProgram(program)) installSystemPackages(why, program);
  return findProgram(program) ?? program.commands.join(" or ");
}

/** Where the machine has none, Playwright's own build needs no administrator. */
export function chromiumPath(): string {
  const find = (): string | undefined => findProgram(CHROMIUM) ?? [chromium.executablePath()].find(existsSync);
  if (!find() && process.getuid?.() !== 0)
    attempt(process.execPath, ["node_modules/playwright-core/cli.js", "install", "chromium"]);
  return find() ?? installed(CHROMIUM, "The browser tests need Chromium.");
}

export function firefoxPath(): string {
  return installed(FIREFOX, "One browser test needs Firefox.");
}

export function officePath(): string {
  return installed(OFFICE, "The export tests need LibreOffice.");
}

export function launchChromium(): Promise<Browser> {
  return chromium.launch({ executablePath: chromiumPath(), args: CHROMIUM_FLAGS });
}
