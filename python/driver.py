"""Holds a SparkSession for Kindling: runs the statements that come on standard input, and answers in lines of JSON.

Only Kindling writes to it, and only code that it has made from a checked notebook.
"""

import json
import os
import queue
import signal
import sys
import threading
import traceback
from typing import Any

from kindling_spark.failures import cause_of, is_accident

STOP_SECONDS = 5


class Channel:
    """Standard output is kept for the answers. What Spark and Python print goes to the log."""

    def __init__(self) -> None:
        self.lines = os.fdopen(os.dup(1), "w", encoding="utf-8")
        os.dup2(2, 1)
        self.lock = threading.Lock()

    def send(self, **message: Any) -> None:
        with self.lock:
            print(json.dumps(message, allow_nan=False), file=self.lines, flush=True)


class Driver:
    def __init__(self) -> None:
        self.channel = Channel()
        self.requests: queue.Queue[dict[str, Any]] = queue.Queue()
        self.cluster: Any = None

    def listen(self) -> None:
        """The end of the input means that Kindling has ended, in whatever way."""
        for line in sys.stdin.buffer:
            message = json.loads(line)
            if "cancel" not in message:
                self.requests.put(message)
            elif self.cluster:
                self.cluster.cancel()
        if self.cluster:
            stopping = threading.Thread(target=self.cluster.stop, daemon=True)
            stopping.start()
            stopping.join(STOP_SECONDS)
        # The JVM is in this process group, and may still be starting.
        if sys.platform != "win32" and os.getpgrp() == os.getpid():
            os.killpg(0, signal.SIGKILL)
        os._exit(0)

    def fail(self, error: BaseException) -> None:
        traceback.print_exception(error)
        if isinstance(error, ImportError) and not self.cluster:
            self.channel.send(failure={"cause": str(error).splitlines()[0], "lacksPackage": True})
            return
        trouble = self.cluster.trouble if self.cluster else None
        has_ended = not self.cluster or self.cluster.has_ended(error)
        is_clusters = bool(trouble) or has_ended or is_accident(error)
        self.channel.send(
            failure={"cause": trouble or cause_of(error), "isAccident": is_clusters, "hasEnded": has_ended}
        )

    def serve(self) -> None:
        threading.Thread(target=self.listen, daemon=True).start()
        try:
            from kindling_spark.cluster import connect
            from kindling_spark.values import plain

            self.cluster = connect(self.requests.get(), self.channel.send)
            self.channel.send(answer=self.cluster.spark.version)
        except Exception as error:
            self.fail(error)
            threading.Event().wait()

        def emit(event: Any) -> None:
            self.cluster.check()
            self.channel.send(event=plain(event))

        names: dict[str, Any] = {"spark": self.cluster.spark, "emit": emit, "__name__": "notebook"}
        while True:
            request = self.requests.get()
            try:
                with self.cluster.working():
                    exec(request["code"], names)
                    answer = plain(eval(request.get("answer", "None"), names))
                self.channel.send(answer=answer)
            except Exception as error:
                print(request["code"], request.get("answer", ""), sep="\n", file=sys.stderr)
                self.fail(error)


if __name__ == "__main__":
    Driver().serve()
