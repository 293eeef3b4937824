"""Runs Node on the driver, to find files, assemble results and format every message."""

import io
import os
import subprocess
import sys
import tempfile
from collections.abc import Iterable
from typing import NoReturn

from pyspark import SparkContext

from .node import Frame, Json, find_node, missing_node, outcome_of, receive, send, start_node


class Stop(Exception):
    """Ends the job with a status. Its message has already been shown."""

    def __init__(self, status: int) -> None:
        super().__init__(status)
        self.status = status


def say(text: str) -> None:
    """Writes to Java's standard error, since spark-submit sends Python's to standard output."""
    if not text:
        return
    if "PYSPARK_GATEWAY_PORT" not in os.environ:
        sys.stderr.write(text)
        return
    SparkContext._ensure_initialized()
    assert SparkContext._jvm
    SparkContext._jvm.System.err.print(text)


def stop(message: str, hints: Iterable[str] = (), status: int = 1) -> NoReturn:
    say("".join([f"error: {message}\n", *(f"  hint: {hint}\n" for hint in hints)]))
    raise Stop(status)


class Driver:
    def __init__(self, script: str) -> None:
        self.node = find_node() or stop(**missing_node("the driver"))
        self.script = script

    def ask(self, step: Json) -> Json:
        answer = self.run(step, (), subprocess.PIPE)
        return outcome_of(receive(io.BytesIO(answer)))

    def run(self, step: Json, frames: Iterable[Frame] = (), stdout: int | None = None) -> bytes:
        with tempfile.TemporaryFile() as log:
            process = start_node(self.node, self.script, stdout=stdout, stderr=log)
            try:
                send(process, step, frames)
                answer = process.stdout.read() if process.stdout else b""
                status = process.wait()
            finally:
                # Node removes its temporary file when it is asked to stop.
                process.terminate()
                process.wait()
            log.seek(0)
            say(log.read().decode(errors="replace"))
        if status != 0:
            raise Stop(max(status, 1))
        return answer

    def fail(self, failure: Json) -> NoReturn:
        self.run({"step": "fail", "failure": failure})
        raise Stop(1)
