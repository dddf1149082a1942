import { spawn, type ChildProcess } from "node:child_process";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";

export const COMMAND = fileURLToPath(new URL("../cli/kindling.js", import.meta.url));

export interface Served {
  address: string;
  server: ChildProcess;
  /** Its standard error so far. */
  log(): string;
  close(): void;
}

/** Starts `kindling` on a free port, as a user would, and returns the address that it prints. */
export async function serveApp(flags: string[] = [], env: NodeJS.ProcessEnv = {}): Promise<Served> {
  const server = spawn(process.execPath, [COMMAND, "--port", "0", ...flags], {
    env: { ...process.env, ...env },
  });
  let log = "";
  server.stderr.on("data", (piece) => (log += piece));
  for await (const line of createInterface(server.stdout)) {
    const address = /http:\S+/.exec(line)?.[0];
    if (address) return { address, server, log: () => log, close: () => server.kill() };
  }
  throw new Error("The app's server did not start. Run `npm run build` first.");
}
