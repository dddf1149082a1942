"""Files between this machine and the folder that the cluster shares."""

from itertools import compress
from typing import Any

from pyspark.ml import PipelineModel
from pyspark.sql import SparkSession, is_remote
from pyspark.sql import functions as F


def hadoop_path(spark: SparkSession, path: str) -> tuple[Any, Any]:
    context: Any = spark.sparkContext
    parsed = context._jvm.org.apache.hadoop.fs.Path(path)
    return parsed.getFileSystem(context._jsc.hadoopConfiguration()), parsed


def upload(spark: SparkSession, targets: dict[str, str]) -> None:
    """`targets` has each file's path on the cluster by its path here."""
    for local, target in targets.items():
        if is_remote():
            spark.copyFromLocalToFs(local, target)
        else:
            system, path = hadoop_path(spark, target)
            system.copyFromLocalFile(hadoop_path(spark, "file:" + local)[1], path)


def remove(spark: SparkSession, folder: str) -> None:
    """Spark Connect cannot delete a folder, but can write an empty table over it."""
    if is_remote():
        spark.range(0).write.mode("overwrite").parquet(folder)
    else:
        system, path = hadoop_path(spark, folder)
        system.delete(path, True)


def model_files(
    spark: SparkSession, model: PipelineModel, is_wanted: list[bool], folder: str, most_bytes: int
) -> dict[str, bytes] | None:
    """The files of the wanted stages, as they are saved, by their paths. None if they are too large."""
    PipelineModel(list(compress(model.stages, is_wanted))).save(folder)
    files = spark.read.format("binaryFile").load(folder, recursiveFileLookup=True)
    if (files.agg(F.sum("length")).collect()[0][0] or 0) > most_bytes:
        return None
    own_name = "/" + folder.rsplit("/", 1)[1] + "/"
    return {path.rsplit(own_name, 1)[1]: content for path, content in files.select("path", "content").collect()}
