import { expose } from "comlink";
import { Engine } from "../engine.ts";
import { Pool } from "../pool.ts";
import { holdLifeline, watchLifeline } from "./lifeline.ts";
import TrainerWorker from "./trainer-worker.ts?worker";

const pool = new Pool(navigator.hardwareConcurrency || 2, (onDeath) => {
  const worker = new TrainerWorker({ name: "trainer" });
  watchLifeline(worker, onDeath);
  return { endpoint: worker, terminate: () => worker.terminate() };
});
pool.startAhead();
holdLifeline();
expose(new Engine(pool));
