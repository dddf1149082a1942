"""A recommender's lists. Spark's leave nothing out, know ids only as numbers, and are not what its tuners score."""

from collections.abc import Sequence
from functools import cached_property, reduce
from typing import Any

from pyspark.ml import Pipeline, PipelineModel, Transformer
from pyspark.ml.evaluation import RankingEvaluator
from pyspark.ml.feature import IndexToString, StringIndexerModel
from pyspark.ml.recommendation import ALSModel
from pyspark.sql import Column, DataFrame, Window
from pyspark.sql import functions as F


class Recommendations:
    """The best items for each user, or users for each item. `owner` and `pick` are their numbers in ALS."""

    def __init__(
        self,
        model: PipelineModel,
        count: int,
        for_items: bool = False,
        rated: DataFrame | None = None,
        id_types: Sequence[str] = ("bigint", "bigint"),
    ) -> None:
        """The pairs in `rated` are left out. `id_types` are those of the owners and of the picks."""
        place = max(place for place, stage in enumerate(model.stages) if isinstance(stage, ALSModel))
        als = model.stages[place]
        sides = ["pick", "owner"] if for_items else ["owner", "pick"]
        self.count, self.before = count, PipelineModel(model.stages[:place])
        self.recommend = als.recommendForItemSubset if for_items else als.recommendForUserSubset
        self.columns = dict(zip(sides, [als.getUserCol(), als.getItemCol()], strict=True))
        self.id_types = dict(zip(["owner", "pick"], id_types, strict=True))
        factors = zip(sides, [als.userFactors, als.itemFactors], strict=True)
        self.known = {side: each.select(F.col("id").alias(side)) for side, each in factors}
        self.rated = None if rated is None else self.pairs(self.before.transform(rated))
        self.liked: DataFrame | None = None
        self.owners = self.known["owner"]

    def pairs(self, rows: DataFrame) -> DataFrame:
        """Those of which the model knows both sides."""
        pairs = rows.select([F.col(name).try_cast("double").alias(side) for side, name in self.columns.items()])
        for side, known in self.known.items():
            pairs = pairs.join(known, side, "semi")
        return pairs.select([F.col(side).cast("int") for side in ("owner", "pick")]).distinct()

    def with_ids(self, rows: DataFrame, side: str) -> DataFrame:
        """Adds `SIDE_id`, which is what an indexer has numbered, or else the number itself."""
        ids = F.col(side)
        for stage in self.before.stages:
            if isinstance(stage, StringIndexerModel):
                outputs = stage.getOutputCols() if stage.isSet("outputCols") else [stage.getOutputCol()]
                if self.columns[side] in outputs:
                    labels = list(stage.labelsArray[outputs.index(self.columns[side])])
                    rows = IndexToString(inputCol=side, outputCol="label", labels=labels).transform(rows)
                    ids = F.col("label") if self.id_types[side] == "string" else F.col("label").cast("decimal(38, 0)")
        return rows.withColumn(f"{side}_id", ids.cast(self.id_types[side])).drop("label")

    def only(self, wanted: str) -> None:
        """Keeps the list of one id."""
        named = self.with_ids(self.owners, "owner")
        self.owners = named.filter(F.col("owner_id").cast("string") == wanted).select("owner")
        if self.owners.isEmpty():
            raise ValueError(f"The model never saw the id {wanted!r}.")

    def hold_out(self, rows: DataFrame, ratings: str = "", least: float | DataFrame | None = None) -> None:
        """A pair is liked if its rating is at least `least`, or the mean rating of those rows, or else above 0."""
        rating: Column = F.col(ratings).cast("float").cast("double") if ratings else F.lit(1.0)
        if isinstance(least, DataFrame):
            least = self.before.transform(least).agg(F.mean(rating)).collect()[0][0]
        self.liked = self.pairs(self.before.transform(rows).filter(rating > 0 if least is None else rating >= least))

    @cached_property
    def picks(self) -> DataFrame:
        # Who has rated much needs a longer list, so owners are asked for in tiers.
        owners = self.owners.withColumn("spare", F.lit(8))
        if self.rated is not None:
            spare = F.pow(8, F.ceil(F.log(8.0, F.col("count") + 1))).cast("bigint").alias("spare")
            tiers = self.rated.groupBy("owner").count().select("owner", spare)
            owners = self.owners.join(tiers, "owner", "left").fillna(8)
        column, most, lists = self.columns["owner"], self.known["pick"].count(), []
        for (size,) in owners.select("spare").distinct().collect():
            tier = owners.filter(F.col("spare") == size).select(F.col("owner").alias(column))
            lists.append(self.recommend(tier, min(self.count + size, most)).toDF("owner", "list"))
        picks = (
            reduce(lambda left, right: left.union(right), lists)
            .select("owner", F.inline("list"))
            .toDF("owner", "pick", "rating")
        )
        if self.rated is not None:
            picks = picks.join(self.rated, ["owner", "pick"], "anti")
        rank = F.row_number().over(Window.partitionBy("owner").orderBy(F.desc("rating"), "pick"))
        return picks.withColumn("rank", rank.cast("bigint")).filter(F.col("rank") <= self.count)

    def table(self) -> DataFrame:
        """A row for each pick: the owner's id, the rank, the pick's id, its rating, and whether it is a hit."""
        rows, hits = self.picks.cache(), []
        if self.liked is not None:
            rows = rows.join(self.liked.withColumn("hit", F.lit(True)), ["owner", "pick"], "left")
            hits = [F.col("hit").isNotNull()]
        named = self.with_ids(self.with_ids(rows, "owner"), "pick").orderBy("owner", "rank")
        return named.select("owner_id", "rank", "pick_id", F.col("rating").cast("double"), *hits)

    def lists(self) -> DataFrame:
        """As RankingEvaluator takes them, for the owners who liked something in the held-out rows."""
        assert self.liked is not None
        pick = F.col("pick").cast("double").alias("pick")
        wanted = self.liked.join(self.owners, "owner", "semi").groupBy("owner").agg(F.collect_list(pick).alias("label"))
        ranked = F.sort_array(F.collect_list(F.struct("rank", pick)))["pick"]
        lists = wanted.join(self.picks.groupBy("owner").agg(ranked.alias("prediction")), "owner", "left")
        return lists.withColumn("prediction", F.coalesce("prediction", F.array().cast("array<double>")))

    def popular_lists(self, lists: DataFrame, rated: DataFrame) -> DataFrame:
        """The same owners, with what most others have rated in place of their picks."""
        pick = F.col("pick").cast("double").alias("pick")
        own = rated.groupBy("owner").agg(F.collect_list(pick).alias("own"))
        longest = self.count + (own.agg(F.max(F.size("own"))).collect()[0][0] or 0)
        top = rated.groupBy("pick").count().orderBy(F.desc("count"), "pick").limit(min(longest, 2**31 - 1))
        popular = top.agg(F.sort_array(F.collect_list(F.struct(-F.col("count"), pick)))["pick"].alias("popular"))
        unrated = F.array_except("popular", F.coalesce("own", F.array().cast("array<double>")))
        joined = lists.join(own, "owner", "left").crossJoin(popular)
        return joined.select("label", F.slice(unrated, 1, self.count).alias("prediction"))

    def scores(self) -> dict[str, Any]:
        """Against the held-out rows. The baseline lists the most popular."""
        lists = self.lists().cache()
        scores: dict[str, Any] = {"k": self.count, "lists": lists.count()}
        if scores["lists"] > 0:
            scores["metrics"] = ranking_metrics(lists, self.count)
            if self.rated is not None:
                popular = self.popular_lists(lists, self.rated).cache()
                scores["baseline"] = ranking_metrics(popular, self.count)
                popular.unpersist()
        lists.unpersist()
        return scores


def ranking_metrics(lists: DataFrame, k: int) -> dict[str, float]:
    names = ["meanAveragePrecision", "meanAveragePrecisionAtK", "precisionAtK", "ndcgAtK", "recallAtK"]
    return {name: RankingEvaluator(metricName=name, k=k).evaluate(lists) for name in names}


class ListingModel(Transformer):
    """Turns held-out ratings into each user's best k of the items not yet rated. `recommender` is the plain model."""

    def __init__(self, recommender: PipelineModel, als: Any, training: DataFrame, k: int) -> None:
        super().__init__()
        self.recommender, self.als, self.training, self.k = recommender, als, training, k

    def _transform(self, dataset: DataFrame) -> DataFrame:
        recommendations = Recommendations(self.recommender, self.k, rated=self.training)
        least = None if self.als.getImplicitPrefs() else self.training
        recommendations.hold_out(dataset, self.als.getRatingCol(), least)
        return recommendations.lists()


class ListingPipeline(Pipeline):
    """A pipeline that ends in ALS, and whose model gives what a RankingEvaluator can score."""

    def setK(self, k: int) -> "ListingPipeline":
        self.k = k
        return self

    def _fit(self, dataset: DataFrame) -> ListingModel:
        return ListingModel(super()._fit(dataset), self.getStages()[-1], dataset, self.k)
