// Replaces a file atomically.

import type { Stats } from "node:fs";
import { fs, path } from "../../core/node.ts";
import { pause } from "../write.ts";
import { onAbruptEnd } from "./abrupt-end.ts";
import type { Destination } from "./destination.ts";
import { beside } from "./links.ts";

/** Syncing starts after this much, so that little is left to wait for at the end. */
const SYNC_BYTES = 16_777_216;

/** Windows gives these errors on renaming an open file, and virus scanners open each new file. */
const IN_USE = ["EPERM", "EACCES", "EBUSY"];
const LONGEST_RETRY_MILLISECONDS = 5000;

/** A temporary file that takes a target's place once it is whole and on the disk. */
export class AtomicFile implements Destination {
  readonly fd: number;
  private readonly file: string;
  private readonly temporary: string;
  private readonly forget: () => void;
  private madeFolder = false;
  private isOpen = false;
  private unsynced = 0;
  private syncing?: Promise<void>;
  private syncError?: Error;

  constructor(file: string, old: Stats | undefined, mayMakeFolder: boolean) {
    const unique = `${process.pid}-${Math.random().toString(36).slice(2, 10)}`;
    this.file = file;
    this.temporary = beside(file, `.${path.basename(file).slice(0, 40)}.${unique}.tmp`);
    this.forget = onAbruptEnd(() => this.discard());
    try {
      // A rename would get past the permissions of a read-only file.
      if (old) fs.accessSync(file, fs.constants.W_OK);
      else if (mayMakeFolder) this.madeFolder = makeFolder(path.dirname(file));
      this.fd = fs.openSync(this.temporary, "wx", old ? 0o600 : 0o666);
      this.isOpen = true;
      if (old) copyPermissions(old, this.fd);
    } catch (error) {
      this.discard();
      throw error;
    }
  }

  wrote(length: number): void {
    this.unsynced += length;
    if (this.unsynced < SYNC_BYTES || this.syncing) return;
    this.unsynced = 0;
    this.syncing = this.sync().then(() => (this.syncing = undefined));
  }

  async commit(signal?: AbortSignal): Promise<void> {
    await this.syncing;
    await this.sync();
    if (this.syncError) throw this.syncError;
    this.close();
    await rename(this.temporary, this.file, signal);
    this.forget();
    const folder = path.dirname(this.file);
    attempt(() => syncFolder(folder));
    if (this.madeFolder) attempt(() => syncFolder(path.dirname(folder)));
  }

  discard(): void {
    attempt(() => this.close());
    attempt(() => fs.unlinkSync(this.temporary));
    if (this.madeFolder) attempt(() => fs.rmdirSync(path.dirname(this.file)));
    this.forget();
  }

  /** The system reports a failed write-back only once, so the error is kept for `commit`. */
  private sync(): Promise<void> {
    return new Promise((resolve) => {
      fs.fsync(this.fd, (error) => {
        const isUnsupported = error?.code === "EINVAL" || error?.code === "ENOTSUP";
        if (error && !isUnsupported) this.syncError ??= error;
        resolve();
      });
    });
  }

  private close(): void {
    if (!this.isOpen) return;
    this.isOpen = false;
    fs.closeSync(this.fd);
  }
}

async function rename(from: string, to: string, signal?: AbortSignal): Promise<void> {
  for (let delay = 10; ; delay *= 2) {
    signal?.throwIfAborted();
    const error = await new Promise<NodeJS.ErrnoException | null>((resolve) => {
      fs.rename(from, to, resolve);
    });
    if (!error) return;
    const mayPass = process.platform === "win32" && IN_USE.includes(error.code ?? "");
    if (!mayPass || delay > LONGEST_RETRY_MILLISECONDS) throw error;
    await pause(delay);
  }
}

/** Gives false if the folder already exists. */
function makeFolder(folder: string): boolean {
  try {
    fs.mkdirSync(folder);
    return true;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "EEXIST") return false;
    throw error;
  }
}

/** Copies what this user and file system allow. The mode is last, since a new owner clears bits. */
function copyPermissions(old: Stats, fd: number): void {
  attempt(() => fs.fchownSync(fd, -1, old.gid));
  attempt(() => fs.fchownSync(fd, old.uid, -1));
  attempt(() => fs.fchmodSync(fd, old.mode & 0o7777));
}

/** Makes the rename itself outlast a power cut, on the systems that can sync a folder. */
function syncFolder(folder: string): void {
  const fd = fs.openSync(folder, "r");
  attempt(() => fs.fsyncSync(fd));
  fs.closeSync(fd);
}

function attempt(action: () => void): void {
  try {
    action();
  } catch {
    // The job's outcome does not depend on the action, so a failure is ignored.
  }
}
