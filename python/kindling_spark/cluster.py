"""Starting a session, watching its executors, and cancelling its jobs."""

import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import Any

import pyspark
from pyspark.sql import SparkSession

from .failures import Cancelled, whole_text

WATCH_SECONDS = 0.3
OLDEST_MAJOR_VERSION = 4

Send = Callable[..., None]


class Cluster:
    """A session through Spark Connect, which tells a client nothing of its executors."""

    def __init__(self, spark: SparkSession, send: Send) -> None:
        self.spark = spark
        self.send = send
        self.is_working = False
        self.is_cancelled = False
        # Why the jobs were cancelled, where nobody asked for that.
        self.trouble: str | None = None
        threading.Thread(target=self.watch, daemon=True).start()

    @contextmanager
    def working(self) -> Iterator[None]:
        self.is_cancelled, self.trouble, self.is_working = False, None, True
        try:
            yield
        finally:
            self.is_working = False

    def cancel(self) -> None:
        self.is_cancelled = True

    def check(self) -> None:
        if self.is_cancelled:
            raise Cancelled()

    def watch(self) -> None:
        while True:
            time.sleep(WATCH_SECONDS)
            # Whatever goes wrong here shows in the work itself.
            with suppress(Exception):
                self.look()
                # Again and again, since a fit is many jobs.
                if self.is_working and self.is_cancelled:
                    self.cancel_jobs()

    def look(self) -> None:
        pass

    def cancel_jobs(self) -> None:
        self.spark.interruptAll()

    def has_ended(self, error: BaseException) -> bool:
        text = whole_text(error)
        return any(word in text for word in ("UNAVAILABLE", "RETRIES_EXCEEDED", "SESSION_CLOSED", "SESSION_CHANGED"))

    def stop(self) -> None:
        self.cancel()
        with suppress(Exception):
            self.cancel_jobs()
        with suppress(Exception):
            self.spark.stop()


class ClassicCluster(Cluster):
    """A session whose driver runs on this machine."""

    def __init__(self, spark: SparkSession, send: Send, wait_seconds: float) -> None:
        self.context: Any = spark.sparkContext
        self.wait_seconds = wait_seconds
        self.executors = 0
        self.served_at = time.monotonic()
        self.scales = spark.conf.get("spark.dynamicAllocation.enabled", "false") == "true"
        super().__init__(spark, send)

    def look(self) -> None:
        tracker = self.context.statusTracker()
        stages = [tracker.getStageInfo(stage) for stage in tracker.getActiveStageIds()] if self.is_working else []
        tasks = sum(stage.numTasks for stage in stages if stage)
        if tasks > 0:
            done = sum(stage.numCompletedTasks for stage in stages if stage)
            self.send(tasks={"job": max(tracker.getActiveJobsIds(), default=0), "done": done, "all": tasks})
        if not self.context.master.startswith("local"):
            self.count_executors(has_work=tasks > 0)

    def count_executors(self, has_work: bool) -> None:
        # The driver is among them.
        executors = len(self.context._jsc.sc().statusTracker().getExecutorInfos()) - 1
        if executors < self.executors and not self.scales:
            self.send(lost=self.executors - executors)
        self.executors = executors
        if executors > 0 or not has_work:
            self.served_at = time.monotonic()
        elif time.monotonic() - self.served_at > self.wait_seconds:
            self.trouble = f"It has had no executor for {self.wait_seconds:g} seconds."
            self.cancel()

    def cancel_jobs(self) -> None:
        self.context.cancelAllJobs()

    def has_ended(self, error: BaseException) -> bool:
        try:
            return bool(self.context._jsc.sc().isStopped())
        except Exception:
            return True


def connect(settings: dict[str, Any], send: Send) -> Cluster:
    if int(pyspark.__version__.split(".")[0]) < OLDEST_MAJOR_VERSION:
        raise ImportError(
            f"Its PySpark is {pyspark.__version__}, and Kindling needs {OLDEST_MAJOR_VERSION}.0 or later."
        )
    master = settings["master"]
    builder = SparkSession.builder
    if not master.startswith("sc://"):
        spark = builder.master(master).config(map=settings["conf"]).getOrCreate()
        return ClassicCluster(spark, send, settings["waitSeconds"])

    spark = builder.remote(master).getOrCreate()
    from pyspark.sql.connect.client.retries import DefaultPolicy

    # By default a client keeps trying for ten minutes.
    spark.client.set_retry_policies([DefaultPolicy(max_retries=5, max_backoff=4000)])
    for key, value in settings["conf"].items():
        spark.conf.set(key, value)
    return Cluster(spark, send)
