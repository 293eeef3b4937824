"""Sends frames to the job's JavaScript, and receives its frames and its outcome."""

import contextlib
import json
import os
import shutil
import struct
import subprocess
import tempfile
from collections.abc import Generator, Iterable, Iterator
from typing import IO, Any

Json = dict[str, Any]
Frame = tuple[int, bytes]

FRAME_HEADER = "<iI"
END = -1


def find_node() -> str | None:
    return shutil.which(os.environ.get("MQFLC_NODE", "node"))


def missing_node(place: str) -> Json:
    return {
        "message": f"Node is missing on {place}",
        "hints": [
            "install Node 20.16 or later on the driver and on every executor",
            "if it is not on the PATH, name it in MQFLC_NODE and spark.executorEnv.MQFLC_NODE",
        ],
    }


@contextlib.contextmanager
def saved_script(javascript: str, parent: str | None = None) -> Iterator[str]:
    with tempfile.TemporaryDirectory(prefix="mqflc-", dir=parent) as folder:
        script = os.path.join(folder, "job.cjs")
        with open(script, "w", encoding="utf-8") as file:
            file.write(javascript)
        yield script


def start_node(node: str, script: str, **streams: Any) -> "subprocess.Popen[bytes]":
    # Node would spend longer loading these certificates than running a small task.
    env = {name: value for name, value in os.environ.items() if name != "NODE_EXTRA_CA_CERTS"}
    return subprocess.Popen([node, script], stdin=subprocess.PIPE, env=env, **streams)


def send(process: "subprocess.Popen[bytes]", step: Json, frames: Iterable[Frame]) -> None:
    """Node reads all of its frames before it writes any, so this cannot deadlock."""
    assert process.stdin
    # If Node has stopped early, its outcome says why.
    with contextlib.suppress(BrokenPipeError), process.stdin as stream:
        write_frame(stream, 0, json.dumps(step).encode())
        for tag, data in frames:
            write_frame(stream, tag, data)
        write_frame(stream, END, b"")


def write_frame(stream: IO[bytes], tag: int, data: bytes) -> None:
    stream.write(struct.pack(FRAME_HEADER, tag, len(data)))
    stream.write(data)


def receive(stream: IO[bytes]) -> Generator[Frame, None, Json | None]:
    """Yields Node's frames, and returns its outcome; None if it died before giving one."""
    while len(header := stream.read(8)) == 8:
        tag, length = struct.unpack(FRAME_HEADER, header)
        data = stream.read(length)
        if len(data) < length:
            break
        if tag == END:
            outcome: Json = json.loads(data)
            return outcome
        yield tag, data
    return None


def drained(frames: Generator[Frame, None, Json | None]) -> tuple[list[Frame], Json]:
    """Runs a step to its end, and gives its frames and its outcome."""
    given = []
    while True:
        try:
            given.append(next(frames))
        except StopIteration as end:
            return given, end.value or {}


def outcome_of(frames: Generator[Frame, None, Json | None]) -> Json:
    """Runs a step that gives no frames."""
    return drained(frames)[1]
