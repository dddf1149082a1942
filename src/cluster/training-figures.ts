// What a stage reports of its training. Spark does not save that with the model, so it is asked for apart.
import { isRecord } from "../base/collections.ts";
import type { FittedStage } from "../pipeline/stage.ts";
import { literal } from "../pyspark/code.ts";
import type { SparkStage } from "../pyspark/repairs.ts";
import type { Session } from "./session.ts";

/** By stage, the figures that Spark's summary has under the names of Kindling's report. */
const FIGURES: Partial<Record<string, string[]>> = {
  LinearRegression: ["r2", "r2adj"],
  GeneralizedLinearRegression: [
    "deviance",
    "nullDeviance",
    "residualDegreeOfFreedom",
    "residualDegreeOfFreedomNull",
    "dispersion",
    "aic",
    "numIterations",
  ],
  KMeans: ["trainingCost", "numIter", "clusterSizes"],
  BisectingKMeans: ["trainingCost", "clusterSizes"],
  GaussianMixture: ["logLikelihood", "numIter", "clusterSizes"],
};

const OF_TERMS = ["coefficientStandardErrors", "tValues", "pValues"];

type Figures = Record<string, unknown>;

function merged(
  report: Figures,
  { coefficientStandardErrors, tValues, pValues, ...figures }: Figures,
): Figures {
  const [errors, ts, ps] = [coefficientStandardErrors, tValues, pValues] as (number[] | undefined)[];
  const terms = report.coefficients as Figures[] | undefined;
  // Of a wide model, only some are listed.
  if (!terms || !errors || terms.length !== errors.length) return { ...report, ...figures };
  const coefficients = terms.map((term, place) => ({
    ...term,
    standardError: errors[place],
    t: ts?.[place],
    p: ps?.[place],
  }));
  return { ...report, ...figures, coefficients };
}

/** `learned` has the reports by stage id, and `inSpark` the stages of the PipelineModel in `variable`. */
export async function withTrainingFigures(
  session: Session,
  learned: Figures,
  { variable, stages, inSpark }: { variable: string; stages: readonly FittedStage[]; inSpark: SparkStage[] },
): Promise<Figures> {
  const reports = { ...learned };
  for (const { id, definition } of stages) {
    const [names, report] = [FIGURES[definition.name], learned[id]];
    if (!names || !isRecord(report)) continue;
    const stage = `${variable}.stages[${inSpark.findIndex((each) => each.id === id && !each.repairs)}]`;
    const wanted = literal("coefficients" in report ? [...names, ...OF_TERMS] : names);
    reports[id] = merged(
      report,
      await session.ask(session.library("fitting", "training_figures", stage, wanted)),
    );
  }
  return reports;
}
