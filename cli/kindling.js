#!/usr/bin/env node
import { existsSync } from "node:fs";

const built = new URL("../dist/cli/main.js", import.meta.url);
if (existsSync(built)) {
  await import(built.href);
} else {
  console.error("Kindling is not built yet. Run `npm ci` in its folder first.");
  process.exitCode = 1;
}
