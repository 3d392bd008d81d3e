import { existsSync } from "node:fs";
import { type Browser, chromium } from "playwright-core";
import { attempt, installSystemPackages, onPath } from "./shell.ts";

const CHROMIUM_FLAGS = [
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
  "--disable-quic",
];

const existing = (...paths: string[]): string | undefined => paths.find((path) => existsSync(path));

/** Installs a browser if there is none. Set CHROMIUM to use one that is somewhere else. */
export function chromiumPath(): string {
  const find = (): string | undefined =>
    process.env.CHROMIUM ??
    onPath("chromium", "chromium-browser", "google-chrome") ??
    existing("/Applications/Google Chrome.app/Contents/MacOS/Google Chrome", chromium.executablePath());
  if (!find() && process.getuid?.() !== 0)
    attempt(process.execPath, ["node_modules/playwright-core/cli.js", "install", "chromium"]);
  if (!find()) installSystemPackages("The browser tests need Chromium.", ["chromium", "fonts-liberation"]);
  return find() ?? "chromium";
}

/** Set FIREFOX to use one that is somewhere else. */
export function firefoxPath(): string {
  const find = (): string | undefined =>
    process.env.FIREFOX ??
    onPath("firefox-esr", "firefox") ??
    existing("/Applications/Firefox.app/Contents/MacOS/firefox");
  if (!find()) installSystemPackages("One browser test needs Firefox.", ["firefox-esr"]);
  return find() ?? "firefox";
}

/** Set SOFFICE to use one that is somewhere else. */
export function officePath(): string {
  const find = (): string | undefined =>
    process.env.SOFFICE ??
    onPath("soffice", "libreoffice") ??
    existing("/Applications/LibreOffice.app/Contents/MacOS/soffice");
  if (!find()) installSystemPackages("The export tests need LibreOffice.", ["libreoffice-writer", "libreoffice-calc"]);
  return find() ?? "soffice";
}

export function launchChromium(): Promise<Browser> {
  return chromium.launch({ executablePath: chromiumPath(), args: CHROMIUM_FLAGS });
}
