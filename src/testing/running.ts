import { Pace } from "../base/pace.ts";
import { toFault } from "../base/problem.ts";
import { fitPipeline, transformAll } from "../pipeline/pipeline.ts";
import { resolveStage, runTrainingJob } from "../stages/registry.ts";

/** Trains on this thread, with the copying that a worker would bring, and keeps a log. */
export function inlineTrainers(size = 2) {
  const log = { shared: 0, released: 0, mostHeld: 0, jobs: [] };
  return {
    size,
    log,
    share(data) {
      log.mostHeld = Math.max(log.mostHeld, ++log.shared - log.released);
      const copy = structuredClone(data);
      return {
        async train(job, _signal, onProgress) {
          log.jobs.push(job);
          await new Promise((resolve) => setTimeout(resolve));
          return structuredClone(runTrainingJob(job, copy, onProgress));
        },
        release: () => void log.released++,
      };
    },
  };
}

export function workplace(trainers = inlineTrainers()) {
  return { pace: new Pace(), trainers, onProgress: () => {} };
}

export async function fit(specs, table) {
  return (await fitPipeline(specs.map(resolveStage), table, workplace())).fitted;
}

export function transform(fitted, table) {
  return transformAll(fitted, table, new Pace());
}

export async function faultOf(work) {
  try {
    await work();
  } catch (error) {
    return toFault(error);
  }
  throw new Error("Expected a fault, but there was none.");
}

export function fileOf(content, name = "table.csv") {
  return new File([content], name);
}
