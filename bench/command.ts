import { execFileSync } from "node:child_process";
import { COMMAND } from "../scripts/serve-app.ts";

/** The cells that the benchmark's notebooks have in common. */
interface Results {
  parts: { train: number };
  model: { ms: number };
  report: { metrics: { rmse: number } };
}

/** A fresh `kindling run`. */
export function runCommand(notebook: string, flags: string[] = []): Results {
  const output = execFileSync(process.execPath, [COMMAND, "run", notebook, "--json", ...flags], {
    encoding: "utf8",
    stdio: ["ignore", "pipe", "pipe"],
  });
  return JSON.parse(output).cells;
}
