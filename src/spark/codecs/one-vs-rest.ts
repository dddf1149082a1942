// OneVsRest: the unfitted classifier, and beside it a folder for each class's model.
import { ensure } from "../../formats/common/binary.ts";
import { resolveParams } from "../../pipeline/check-params.ts";
import { innerParams } from "../../pipeline/inner-stage.ts";
import type { InnerStage, Values } from "../../pipeline/params.ts";
import type { Stage } from "../../pipeline/stage.ts";
import { REST, type OneVsRest } from "../../stages/classification/one-vs-rest.ts";
import { findStage, requireStage } from "../../stages/registry.ts";
import { classNameOf, lackedStage } from "../class-names.ts";
import { classesRead, type Codec } from "../codec.ts";
import { savedParams } from "../param-json.ts";
import { asCount } from "../values.ts";

function classifierOf({ classifier, featuresCol }: Values): Stage {
  const { stage, params } = classifier as InnerStage;
  const definition = requireStage(stage);
  return { id: stage, definition, params: resolveParams(definition, { ...params, featuresCol }, "") };
}

export const oneVsRest: Codec<OneVsRest> = {
  async readParams(folder) {
    const inner = await folder.inside("classifier");
    const definition = findStage(inner.className);
    if (!definition) throw lackedStage(inner);
    const saved = savedParams(definition, inner);
    const own = Object.keys(innerParams(definition)).map((name) => [name, saved[name]]);
    return { classifier: { stage: definition.name, params: Object.fromEntries(own) } };
  },
  async read(reading) {
    const { definition, params } = classifierOf(reading.params);
    const count = asCount(reading.folder.metadata.numClasses);
    ensure(count > 0);
    const folders = [];
    for (let chosen = 0; chosen < count; chosen++)
      folders.push(await reading.folder.inside(`model_${chosen}`));
    const classes = classesRead(reading, count);
    const models = [];
    for (const [chosen, folder] of folders.entries()) {
      const sides = {
        values: [0, 1],
        names: [REST, classes.names[chosen]],
        counts: [0, 0],
        isBoolean: false,
      };
      models.push(await reading.modelOf(definition, { ...reading, folder, params, classes: sides }));
    }
    return { classes, models };
  },
  write({ models }, params, { uid, folderOf }) {
    const inner = classifierOf(params);
    const fitted = models.map((model, chosen) => folderOf({ ...inner, model }, `${uid}_${chosen}`));
    const { paramMap, defaultParamMap } = fitted[0];
    const className = classNameOf(inner.definition, inner.definition.name);
    return {
      params: { classifier: undefined, parallelism: undefined },
      metadata: { labelMetadata: "{}", numClasses: models.length },
      folders: {
        classifier: { className, uid: `${uid}_classifier`, paramMap, defaultParamMap },
        ...Object.fromEntries(fitted.map((folder, chosen) => [`model_${chosen}`, folder])),
      },
    };
  },
};
