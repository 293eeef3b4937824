"""Runs a statement's last pipeline, and writes its target completely or not at all."""

import contextlib
import os
import re
import shutil
import uuid
from collections.abc import Callable, Iterator

from .driver import Driver, stop
from .node import Json
from .sources import Source
from .stages import Stages

ROWS_FILE = 1
PARTS_MARK = "_SUCCESS"
PART_NAME = re.compile(r"part-\d{5,}\.((csv|jsonl)(\.gz)?|parquet)")


class Results:
    def __init__(self, stages: Stages, driver: Driver, plan: Json, source: Source) -> None:
        self.stages = stages
        self.driver = driver
        self.plan = plan
        self.pipeline = len(plan["pipelines"]) - 1
        self.target: str = plan["target"]
        self.rows_before = [0] * len(source.parts)
        if "limit" in plan:
            source, self.rows_before = stages.count_rows(source, self.pipeline, plan["limit"])
        self.source = source.first(len(self.rows_before))

    def stage(self, output: Callable[[], Json]) -> Source:
        before = self.rows_before
        return self.stages.stage(
            self.source, self.pipeline, lambda at: {"output": output(), "rowsBefore": before[at]}
        )

    def write(self) -> None:
        is_file = os.path.isfile(self.target) or not os.path.lexists(self.target)
        if self.target == "-" or self.target.startswith("/dev/") or not is_file:
            self.stream()
            return
        with self.work_folder() as folder:
            paths = self.write_files(folder)
            self.driver.run(self.assembly(), ((ROWS_FILE, os.fsencode(path)) for path in paths))

    def stream(self) -> None:
        """Standard output has no folder beside it, so the rows wait on the executors' disks."""
        frames = self.stages.keep(self.stage(lambda: {"kind": "frames", "tag": 0}))
        self.check()
        self.driver.run(self.assembly(), frames.toLocalIterator())

    def write_parts(self, extension: str) -> None:
        target = os.path.realpath(self.target)
        self.require_only_parts(target)
        extension += ".gz" if self.plan["isGzip"] else ""
        with self.work_folder() as folder:
            parts = os.path.join(folder, "parts")
            os.mkdir(parts)
            paths = self.write_files(folder, extension)
            width = max(5, len(str(len(paths))))
            for number, path in enumerate(paths):
                os.rename(path, os.path.join(parts, f"part-{number:0{width}}.{extension}"))
            open(os.path.join(parts, PARTS_MARK), "x").close()
            # Another program may have written there while the job ran.
            self.require_only_parts(target)
            replace_folder(target, parts, os.path.join(folder, "old"))

    def require_only_parts(self, target: str) -> None:
        if other := first_foreign_entry(target):
            stop(
                f"{self.target} is a folder with other files in it, such as {other}",
                ["name another target"],
            )

    def write_files(self, folder: str, extension: str = "") -> list[str]:
        """With an extension, each file is whole in that format. Without, it has only rows.

        Each attempt has its own file, and only the files of attempts that Spark accepts count.
        An attempt that has lost its executor or shuffle sees a clean end of input, and runs on.
        """
        files = self.stage(
            lambda: {
                "kind": "file",
                "path": os.path.join(folder, f"{uuid.uuid4().hex}.{extension or 'rows'}"),
                "isWhole": bool(extension),
            }
        )
        names = files.rdd(self.stages.spark).collect()
        self.check()
        paths = [name.decode() for _, name in names]
        if not all(map(os.path.exists, paths)):
            hint = "the target must be on a file system that the driver and all executors see"
            stop(f"the driver cannot see what the executors wrote in {folder}", [hint])
        return paths

    @contextlib.contextmanager
    def work_folder(self) -> Iterator[str]:
        parent = os.path.dirname(os.path.realpath(self.target))
        makes_library = self.plan["isMember"] and not os.path.isdir(parent)
        folder = os.path.join(parent, f".mqflc-{uuid.uuid4().hex}")
        try:
            if makes_library:
                os.mkdir(parent)
            os.mkdir(folder)
            yield folder
        except OSError as error:
            stop(f"cannot write {self.target}: {error.strerror}")
        finally:
            remove_folder(folder)
            if makes_library and os.path.isdir(parent) and not os.listdir(parent):
                os.rmdir(parent)

    def assembly(self) -> Json:
        return self.stages.common | {"step": "assemble", "target": self.target}

    def check(self) -> None:
        if failure := self.stages.outcomes.first_failure():
            self.driver.fail(failure)


def first_foreign_entry(target: str) -> str | None:
    """Gives an entry which shows that a folder is not the --parts output of an earlier job."""
    entries = sorted(os.listdir(target)) if os.path.isdir(target) else []
    for name in entries:
        path = os.path.join(target, name)
        is_ours = name == PARTS_MARK or PART_NAME.fullmatch(name)
        if not is_ours or os.path.islink(path) or not os.path.isfile(path):
            return name
    parts = [name for name in entries if name != PARTS_MARK]
    return parts[0] if parts and PARTS_MARK not in entries else None


def remove_folder(folder: str) -> None:
    """Renames the folder first, so that attempts which are still running add no more files."""
    with contextlib.suppress(OSError):
        os.rename(folder, f"{folder}-done")
        folder = f"{folder}-done"
    shutil.rmtree(folder, ignore_errors=True)


def replace_folder(target: str, new: str, old: str) -> None:
    """A rename cannot replace a folder, so the old one is moved away, and restored on failure."""
    if os.path.lexists(target):
        os.rename(target, old)
    try:
        os.rename(new, target)
    except BaseException:
        if os.path.lexists(old) and not os.path.lexists(target):
            os.rename(old, target)
        raise
