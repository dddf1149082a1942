import { minimise } from "../../math/optimisers/descent.ts";
import { owlqn } from "../../math/optimisers/owlqn.ts";
import { param } from "../../pipeline/params.ts";
import { defineStage } from "../../pipeline/stage.ts";
import type { Table } from "../../table/table.ts";
import { coefficientsFrom, marginsOf } from "../linear/coefficients.ts";
import { linearParams, regParam } from "../linear/linear-params.ts";
import { linearObjective, variableCount } from "../linear/linear-problem.ts";
import {
  classifierFields,
  labelCol,
  rawPredictionCol,
  requireTwoClasses,
  withClassColumns,
} from "./classifier.ts";
import {
  isLinearClassifier,
  linearClassifier,
  linearDoubts,
  linearTraining,
  linearViews,
  opposedMargins,
  type LinearClassifier,
  type LinearExamples,
} from "./linear-classifier.ts";
import { hingeLoss } from "./losses.ts";
import { requireSeveralClasses } from "./one-class.ts";

const params = {
  labelCol,
  regParam,
  ...linearParams,
  threshold: param.number({
    label: "Threshold",
    help: "The second class is predicted where its raw score is above this.",
    default: 0,
    worthTrying: [-0.5, 0, 0.5],
  }),
  rawPredictionCol,
};

export const linearSvc = defineStage<typeof params, LinearClassifier, LinearExamples>({
  name: "LinearSVC",
  title: "Support vector machine",
  help: "Tells two classes apart by the widest gap between them. It gives a score, but no probability.",
  family: "Classification",
  followsSpark: {
    level: "close",
    note: "Short runs agree to 1e-9. Long ones magnify rounding, and end near Spark's.",
  },
  id: "svm",
  params,

  adds: (values, input) => classifierFields(values, input),

  training: {
    ...linearTraining,
    train(examples, values, onProgress): LinearClassifier {
      const { rows, labels, classes } = examples;
      const { fitIntercept, standardization } = values;
      requireSeveralClasses(values.labelCol, classes);
      requireTwoClasses("LinearSVC", values.labelCol, classes);
      const problem = { rows, width: 1, fitIntercept, isCentred: fitIntercept, standardization };
      const objective = linearObjective(problem, hingeLoss(labels, rows.weights), values.regParam);
      // Spark takes OWL-QN with no L1 penalty, whose line search bears the corner in the loss.
      const zeros = new Float64Array(variableCount(problem));
      const minimum = minimise(objective, zeros, owlqn(zeros), values, onProgress);
      return linearClassifier(examples, coefficientsFrom(problem, minimum.x), minimum);
    },
  },

  async transform({ classes, coefficients }, values, table, pace): Promise<Table> {
    const margins = await marginsOf(coefficients, table, values.featuresCol, pace);
    const chosen = margins.map((margin) => Number(margin > values.threshold));
    return withClassColumns(table, values, { classes, raw: opposedMargins(margins), chosen });
  },

  isModel: (value) => isLinearClassifier(value) && value.coefficients.intercepts.length === 1,
  doubts: linearDoubts,
  show: linearViews,
});
