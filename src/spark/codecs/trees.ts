// Single trees, forests and boosted trees.
import { groupBy } from "../../base/collections.ts";
import { ensure } from "../../formats/common/binary.ts";
import type { Values } from "../../pipeline/params.ts";
import type { Classes, Slot } from "../../table/schema.ts";
import { ensembleOf, positionOf, testedSlots, widthOf, type Ensemble } from "../../trees/ensemble.ts";
import { splitArity } from "../../trees/tree.ts";
import { classesRead, meanRead, segmentsRead, type Codec, type Reading, type Written } from "../codec.ts";
import { metadataText } from "../folder-files.ts";
import { allSlots } from "../linalg.ts";
import type { SavedFolder } from "../saved-folder.ts";
import { asCount, asNumber, asRecord, numbered, type Row } from "../values.ts";
import { NODE_FIELDS, nodeRows, treeFrom } from "./tree-nodes.ts";

const CLASS_TREE = "org.apache.spark.ml.classification.DecisionTreeClassificationModel";
const AMOUNT_TREE = "org.apache.spark.ml.regression.DecisionTreeRegressionModel";

type Model = Ensemble & { classes?: Classes };

interface Kind {
  isSingle?: true;
  isBoosted?: true;
  isClassifier?: true;
}

interface SavedTrees {
  nodes: Row[][];
  treeWeights: number[];
}

async function manyTreesIn(folder: SavedFolder): Promise<SavedTrees> {
  // Releases of Spark name these three columns differently.
  const listed = (await folder.rows("treesMetadata")).map((row) => {
    const [treeID, , weight] = Object.values(row);
    return { treeID, weight };
  });
  const treeWeights = numbered(listed, "treeID").map(({ weight }) => asNumber(weight));
  const groups = groupBy(await folder.rows(), ({ treeID }) => treeID).map((rows) => ({
    treeID: rows[0].treeID,
    nodes: rows.map(({ nodeData }) => asRecord(nodeData)),
  }));
  ensure(treeWeights.length === folder.metadata.numTrees);
  return { treeWeights, nodes: numbered(groups, "treeID").map(({ nodes }) => nodes as Row[]) };
}

/** Spark's splits say whether a slot holds categories, whatever the stages before would. */
function withArity(slot: Slot, arity: number): Slot {
  if (splitArity(slot) === arity) return slot;
  const { name, source } = slot;
  return {
    name,
    ...(source && { source }),
    ...(arity > 0 && { categories: Array.from(allSlots(arity), String) }),
  };
}

function ensembleIn(reading: Reading, { nodes, treeWeights }: SavedTrees, classCount: number): Ensemble {
  const width = asCount(reading.folder.metadata.numFeatures);
  const arities = new Map<number, number>();
  const trees = nodes.map((rows) => treeFrom(rows, classCount, arities));
  const tested = new Set(testedSlots(trees));
  const ensemble = ensembleOf(
    { trees, treeWeights },
    { segments: segmentsRead(reading, width), width, entries: null },
  );
  const slots = ensemble.slots.map((slot, place) => {
    const position = positionOf(ensemble, place);
    return tested.has(position) ? withArity(slot, arities.get(position) ?? 0) : slot;
  });
  return { ...ensemble, slots };
}

function manyTreeTables(model: Model, { impurity }: Values, uid: string): Written["tables"] {
  const className = model.trees[0].classWeights ? CLASS_TREE : AMOUNT_TREE;
  const listed = model.treeWeights.map((weights, treeID) => ({
    treeID,
    metadata: metadataText({ className, uid: `${uid}_${treeID}`, paramMap: { impurity } }),
    weights,
  }));
  const rows = model.trees.flatMap((tree, treeID) =>
    nodeRows(tree, model).map((nodeData) => ({ treeID, nodeData })),
  );
  return {
    treesMetadata: { fields: { treeID: "integer", metadata: "string", weights: "double" }, rows: listed },
    data: { fields: { treeID: "integer", nodeData: { fields: NODE_FIELDS } }, rows },
  };
}

export function treeCodec({ isSingle, isBoosted, isClassifier }: Kind): Codec<Model> {
  return {
    async read(reading) {
      const { folder } = reading;
      const saved = isSingle ? { nodes: [await folder.rows()], treeWeights: [1] } : await manyTreesIn(folder);
      const classCount = isClassifier && !isBoosted ? asCount(folder.metadata.numClasses) : 0;
      return {
        ...ensembleIn(reading, saved, classCount),
        ...(isBoosted && { bestSizes: null }),
        ...(isClassifier ? { classes: classesRead(reading, classCount || 2) } : meanRead(reading)),
      };
    },
    write: (model, params, { uid }) => ({
      // It only tells how the tree was grown, and older releases of Spark refuse it.
      params: { pruneTree: undefined },
      metadata: {
        numFeatures: widthOf(model),
        numClasses: model.classes?.names.length,
        numTrees: isSingle ? undefined : model.trees.length,
      },
      tables: isSingle
        ? { data: { fields: NODE_FIELDS, rows: nodeRows(model.trees[0], model) } }
        : manyTreeTables(model, params, uid),
    }),
  };
}
