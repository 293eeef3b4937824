import fs from "node:fs";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { ClosedPipe } from "../../runtime/core/errors.ts";
import { writeTarget } from "../../runtime/job/target/write-target.ts";
import { failureOf, Workspace } from "../support/index.js";

const NEW = [Buffer.from("ne"), Buffer.from("w")];

function* failing() {
  yield Buffer.from("half");
  throw new Error("bad data");
}

const systemError = (code, syscall, words) =>
  Object.assign(new Error(`${code}: ${words}, ${syscall}`), { code, syscall });

/** Runs `action` while a function of node:fs is wrapped. */
async function wrapping(name, wrapper, action) {
  const original = fs[name];
  fs[name] = (...args) => wrapper(original, ...args);
  try {
    return await action();
  } finally {
    fs[name] = original;
  }
}

test("a replaced file keeps its permissions", async () => {
  const space = new Workspace({ out: "old" });
  fs.chmodSync(space.path("out"), 0o664);
  await writeTarget(space.path("out"), NEW);
  assert.is(space.read("out"), "new");
  assert.is(fs.statSync(space.path("out")).mode & 0o777, 0o664);
  assert.equal(space.list(), ["out"]);
});

test("a failure leaves the old file, no other, and no signal handler", async () => {
  const space = new Workspace({ out: "old" });
  const handlers = process.listenerCount("SIGINT");
  assert.is((await failureOf(writeTarget(space.path("out"), failing()))).message, "bad data");
  assert.is(space.read("out"), "old");
  assert.equal(space.list(), ["out"]);
  assert.is(process.listenerCount("SIGINT"), handlers);
});

test("symbolic links stay, even when they lead to no file yet", async () => {
  const space = new Workspace({ "deep/down/keep": "" });
  fs.symlinkSync("deep/down", space.path("alias"));
  fs.symlinkSync("../real", space.path("deep/down/second"));
  fs.symlinkSync("alias/second", space.path("first"));
  for (const text of ["made", "replaced"]) {
    await writeTarget(space.path("first"), [Buffer.from(text)]);
    assert.is(space.read("deep/real"), text);
  }
  assert.ok(fs.lstatSync(space.path("first")).isSymbolicLink());
});

test("the folder above a link is the one that the system means", async () => {
  const space = new Workspace({ "deep/down/keep": "", real: "another file" });
  fs.symlinkSync("deep/down", space.path("alias"));
  fs.symlinkSync("alias/../real", space.path("link"));
  for (const name of ["link", "alias/../real"]) {
    await writeTarget(`${space.folder}/${name}`, [Buffer.from(name)]);
    assert.equal([space.read("deep/real"), space.read("real")], [name, "another file"]);
  }
});

test("a member's folder is made, and removed again on failure", async () => {
  const space = new Workspace();
  await failureOf(writeTarget(space.path("A.B/M"), failing(), { mayMakeFolder: true }));
  assert.equal(space.list(), []);
  await writeTarget(space.path("A.B/M"), NEW, { mayMakeFolder: true });
  assert.is(space.read("A.B/M"), "new");
});

test("a target that cannot be made is named, with the reason", async () => {
  const space = new Workspace({ "folder/file": "" });
  fs.symlinkSync("loop", space.path("loop"));
  for (const [name, reason] of [
    ["folder", "it is a folder"],
    ["absent/out", "no such file or directory"],
    ["folder/file/out", "not a directory"],
    ["loop", "too many symbolic links encountered"],
  ]) {
    const { message } = await failureOf(writeTarget(space.path(name), NEW));
    assert.is(message, `cannot write ${space.path(name)}: ${reason}`);
  }
});

test("a name as long as the system allows has a temporary file too", async () => {
  const space = new Workspace();
  const name = "é".repeat(127);
  await writeTarget(space.path(name), NEW);
  assert.equal(space.list(), [name]);
});

test("short writes and refused ones are carried on", async () => {
  const space = new Workspace();
  let calls = 0;
  const grudging = (writeSync, fd, bytes, offset) => {
    if (calls++ % 2 === 0) throw systemError("EAGAIN", "write", "busy");
    return writeSync(fd, bytes, offset, 1);
  };
  await wrapping("writeSync", grudging, () => writeTarget(space.path("out"), NEW));
  assert.is(space.read("out"), "new");
  assert.is(calls, 6);
});

test("the old file stays until the new one is synced, and when a sync fails", async () => {
  const space = new Workspace({ out: "old" });
  // Only the first sync fails, which is the one that overlaps the writing.
  const outcomes = [systemError("EIO", "fsync", "i/o error"), null];
  const { message } = await wrapping(
    "fsync",
    (_, fd, done) => setImmediate(done, outcomes.shift()),
    () => failureOf(writeTarget(space.path("out"), [Buffer.alloc(17 << 20)])),
  );
  assert.match(message, /out: i\/o error$/);
  assert.equal(outcomes, []);
  assert.is(space.read("out"), "old");
  assert.equal(space.list(), ["out"]);
});

test("a network file system's broken pipe is not taken for a reader that has gone", async () => {
  const write = () => Promise.reject(systemError("EPIPE", "write", "broken pipe"));
  const error = await failureOf(writeTarget(new Workspace().path("out"), NEW, { write }));
  assert.match(error.message, /out: broken pipe$/);
  assert.not.instance(error, ClosedPipe);
});

test("an abort during the last sync leaves the old file", async () => {
  const space = new Workspace({ out: "old" });
  const controller = new AbortController();
  const { signal } = controller;
  const aborting = (fsync, fd, done) => {
    controller.abort();
    fsync(fd, done);
  };
  const writing = () => failureOf(writeTarget(space.path("out"), NEW, { signal }));
  assert.is(await wrapping("fsync", aborting, writing), signal.reason);
  assert.equal([space.list(), space.read("out")], [["out"], "old"]);
});

test("on Windows alone, a rename is tried again while a scanner has the file open", async () => {
  const { platform } = process;
  for (const [system, contents] of Object.entries({ linux: "old", win32: "new" })) {
    const space = new Workspace({ out: "old" });
    let refusals = 2;
    const grudging = (rename, from, to, done) =>
      refusals-- > 0 ? done(systemError("EPERM", "rename", "in use")) : rename(from, to, done);
    Object.defineProperty(process, "platform", { value: system });
    await wrapping("rename", grudging, () => writeTarget(space.path("out"), NEW).catch(() => {}));
    Object.defineProperty(process, "platform", { value: platform });
    assert.equal([space.list(), space.read("out")], [["out"], contents]);
  }
});

test.run();
