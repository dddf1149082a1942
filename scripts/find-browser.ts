import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium, type LaunchOptions } from "@playwright/test";

const NAMES = [
  "chromium",
  "chromium-browser",
  "google-chrome",
  "google-chrome-stable",
  "chrome.exe",
  "msedge.exe",
];

/** Keeps the browser from calling home while it is tested. */
const QUIET = [
  "--disable-quic",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
];

function onPath(): string | undefined {
  const folders = (process.env.PATH ?? "").split(delimiter);
  return NAMES.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);
}

/** By the setting KINDLING_BROWSER, then on PATH, then Playwright's own, then one that npm ships (Linux) or installed Chrome. */
export async function findBrowser(): Promise<LaunchOptions> {
  const found = process.env.KINDLING_BROWSER || (onPath() ?? [chromium.executablePath()].find(existsSync));
  if (found) return { executablePath: found, args: QUIET };
  if (process.platform !== "linux") return { channel: "chrome", args: QUIET };
  const { default: packaged } = await import("@sparticuz/chromium");
  return {
    executablePath: await packaged.executablePath(),
    args: [...QUIET, "--disable-gpu", "--no-zygote"],
  };
}
