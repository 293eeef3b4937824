"""What runs on the executors."""

import socket
import subprocess
import tempfile
from collections.abc import Generator, Iterable

from pyspark import SparkFiles

from .node import Frame, Json, find_node, missing_node, receive, saved_script, send, start_node


def run_on_executor(
    javascript: str, step: Json, frames: Iterable[Frame]
) -> Generator[Frame, None, Json]:
    """Returns an error that a retry would meet again. Raises any other, so that Spark retries."""
    node = find_node()
    if node is None:
        return {"failure": missing_node(f"an executor ({socket.gethostname()})")}
    # Spark clears its own folder, even after a task that was killed.
    with (
        saved_script(javascript, SparkFiles.getRootDirectory()) as script,
        tempfile.TemporaryFile() as log,
    ):
        process = start_node(node, script, stdout=subprocess.PIPE, stderr=log)
        assert process.stdout
        try:
            send(process, step, frames)
            outcome = yield from receive(process.stdout)
        finally:
            process.kill()
            process.stdout.close()
            process.wait()
        if outcome is None:
            log.seek(0)
            said = log.read(2000).decode(errors="replace").strip()
            raise RuntimeError(f"Node stopped on {socket.gethostname()}: {said or 'it was killed'}")
        return outcome
