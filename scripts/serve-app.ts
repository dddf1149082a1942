import { spawn } from "node:child_process";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";

export const COMMAND = fileURLToPath(new URL("../cli/kindling.js", import.meta.url));

/** Starts `kindling` on a free port, as a user would, and returns the address that it prints. */
export async function serveApp(): Promise<{ address: string; close(): void }> {
  const server = spawn(process.execPath, [COMMAND, "--port", "0"], { stdio: ["ignore", "pipe", "ignore"] });
  for await (const line of createInterface(server.stdout)) {
    const address = /http:\S+/.exec(line)?.[0];
    if (address) return { address, close: () => server.kill() };
  }
  throw new Error("The app's server did not start. Run `npm run build` first.");
}
