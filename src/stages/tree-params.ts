// The params that trees, forests and boosting share, for regression and classification alike.
import { param } from "../pipeline/params.ts";
import {
  checkpointInterval,
  featuresCol,
  predictionCol,
  seed,
  weightCol,
} from "../pipeline/shared-params.ts";
import { isSubsetStrategy } from "../trees/feature-subset.ts";

const maxDepth = param.integer({
  label: "Depth",
  help: "Deeper trees fit more, and overfit sooner.",
  default: 5,
  min: 0,
  max: 30,
  worthTrying: [2, 3, 5, 8, 12],
  common: true,
  brief: "depth {}",
});

const minInstancesPerNode = param.integer({
  label: "Smallest leaf",
  help: "The fewest rows that a split may leave on either side.",
  default: 1,
  min: 1,
  worthTrying: [1, 5, 20, 100],
});

const subsamplingRate = param.number({
  label: "Share of rows",
  help: "Each tree learns from this share of the rows, drawn at random.",
  default: 1,
  above: 0,
  max: 1,
  worthTrying: [0.5, 0.8, 1],
});

const featureSubsetStrategy = param.text({
  label: "Features for each split",
  help: "How many are drawn: by name, as a count (3) or as a share (0.5).",
  worthTrying: ["auto", "all", "onethird", "sqrt", "log2", "0.5"],
  rule: {
    holds: isSubsetStrategy,
    expects:
      '"auto", "all", "onethird", "sqrt", "log2", or a count or share written as text, such as "3" or "0.5"',
  },
});

const treeParams = {
  minInstancesPerNode,
  maxBins: param.integer({
    label: "Bins",
    help: "Each feature is cut into at most this many ranges. It must cover every category.",
    default: 32,
    min: 2,
    worthTrying: [16, 32, 64, 128, 256],
  }),
  minInfoGain: param.number({
    label: "Least gain",
    help: "A split must lower the impurity by this much.",
    default: 0,
    min: 0,
    worthTrying: [0, 0.01, 0.1, 1],
  }),
  minWeightFractionPerNode: param.number({
    label: "Lightest leaf",
    help: "The least share of all weight that a split may leave on either side.",
    default: 0,
    min: 0,
    below: 0.5,
    worthTrying: [0, 0.001, 0.01, 0.05],
  }),
  seed,
  featuresCol,
  weightCol,
  predictionCol,
  leafCol: param.output({
    label: "Leaf column",
    help: "If named, a column with the leaf that each row reaches in each tree.",
    gives: "vector",
    default: "",
  }),
  maxMemoryInMB: param.integer({
    label: "Spark's batch size",
    help: "In megabytes. Spark splits nodes in batches of this size, which changes only which features are drawn.",
    default: 256,
    min: 0,
  }),
  cacheNodeIds: param.flag({
    label: "Cache node ids",
    help: "A speed setting for a Spark cluster. It changes no result.",
    default: false,
  }),
  checkpointInterval,
};

export const varianceImpurity = param.choice({
  label: "Impurity",
  help: "What a split tries to lower. Trees that fit numbers have only the variance.",
  options: ["variance"],
  default: "variance",
});

export const singleTreeParams = {
  maxDepth,
  ...treeParams,
  minInstancesPerNode: { ...minInstancesPerNode, common: true },
  leafCol: param.output({ ...treeParams.leafCol, gives: "double" }),
};

export const forestParams = {
  maxDepth,
  numTrees: param.integer({
    label: "Trees",
    help: "More trees give a steadier average.",
    default: 20,
    min: 1,
    worthTrying: [10, 20, 50, 100, 200],
    common: true,
    brief: "{} trees",
  }),
  featureSubsetStrategy: { ...featureSubsetStrategy, default: "auto", common: true },
  subsamplingRate,
  bootstrap: param.flag({
    label: "Bootstrap",
    help: "Whether a row can be drawn more than once for a tree.",
    default: true,
  }),
  ...treeParams,
};

export const boostingParams = {
  maxDepth,
  maxIter: param.integer({
    label: "Trees",
    help: "Each corrects those before it.",
    default: 20,
    min: 1,
    worthTrying: [10, 20, 50, 100, 200],
    common: true,
    brief: "{} trees",
  }),
  stepSize: param.number({
    label: "Step",
    help: "Smaller steps need more trees.",
    default: 0.1,
    above: 0,
    max: 1,
    worthTrying: [0.02, 0.05, 0.1, 0.2, 0.3],
    common: true,
  }),
  subsamplingRate,
  featureSubsetStrategy: { ...featureSubsetStrategy, default: "all" },
  validationIndicatorCol: param.column({
    label: "Stop early on",
    help: "Rows marked true are held out, and boosting stops when it no longer helps them.",
    accepts: ["boolean"],
    onlyForFitting: true,
    default: "",
  }),
  validationTol: param.number({
    label: "Least improvement",
    help: "Stop when a tree lowers the held-out loss by less than this share.",
    default: 0.01,
    min: 0,
    worthTrying: [0, 0.001, 0.01],
  }),
  ...treeParams,
  impurity: varianceImpurity,
};
