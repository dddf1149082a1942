import { Worker } from "node:worker_threads";
import nodeEndpoint from "comlink/dist/umd/node-adapter.js";
import { Pool } from "../pool.ts";

/** `script` is the built `trainer-thread.ts`. */
export function threadPool(size: number, script: URL): Pool {
  return new Pool(size, (onDeath) => {
    const worker = new Worker(script);
    worker.on("error", onDeath).on("exit", onDeath);
    return { endpoint: nodeEndpoint(worker), terminate: () => void worker.terminate() };
  });
}
