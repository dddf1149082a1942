import { expose } from "comlink";
import { Engine } from "../engine.ts";
import { Pool } from "../pool.ts";
import TrainerWorker from "./trainer-worker.ts?worker";

const pool = new Pool(navigator.hardwareConcurrency || 2, (onDeath) => {
  const worker = new TrainerWorker();
  worker.addEventListener("error", (event) => {
    // Unhandled, it would reach the page as the death of this worker.
    event.preventDefault();
    onDeath();
  });
  return { endpoint: worker, terminate: () => worker.terminate() };
});
pool.startAhead();
expose(new Engine(pool));
