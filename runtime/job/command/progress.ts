// Shows a job's progress.

import type { Job, ProgressDisplay } from "../../core/job.ts";
import { fs } from "../../core/node.ts";
import type { Run, Stats } from "../../core/run.ts";
import { counted } from "../../core/wording.ts";
import { isTerminal, painter, writeMessage } from "../terminal.ts";
import { STDERR, STDOUT } from "../write.ts";

const QUIET_SECONDS = 1;
const REDRAW_MILLISECONDS = 200;
const ERASE_LINE = "\r\x1b[K";

type Figures = Pick<Run, "stats" | "bytesExpected">;

/** One line on a terminal, redrawn while a job runs. A job that ends quickly shows nothing. */
export class Progress implements ProgressDisplay {
  private timer?: NodeJS.Timeout;
  private isShown = false;

  start(job: Job, run: Run): void {
    // The program that reads a pipe may be a pager, which draws on the same terminal.
    const output = fs.fstatSync(STDOUT);
    const files = () => job.statements.map(({ target }) => target?.locate(run.places, job.query));
    if ((output.isFIFO() || output.isSocket()) && files().some((file = "-") => file === "-"))
      return;
    this.timer = setInterval(() => this.draw(run), REDRAW_MILLISECONDS).unref();
  }

  hide(fd: number): void {
    if (!this.isShown || !(fd === STDERR || (fd === STDOUT && isTerminal(fd)))) return;
    writeMessage(ERASE_LINE);
    this.isShown = false;
  }

  stop(stats?: Stats): void {
    clearInterval(this.timer);
    this.hide(STDERR);
    if (stats && this.timer && isDue()) writeMessage(summaryLine(stats, process.uptime()) + "\n");
  }

  private draw(run: Figures): void {
    if (!isDue()) return;
    // A line that wrapped could not be erased.
    const line = progressLine(run, process.uptime()).slice(0, (process.stderr.columns || 80) - 1);
    writeMessage(ERASE_LINE + painter()("faint", line));
    this.isShown = true;
  }
}

function isDue(): boolean {
  return process.uptime() >= QUIET_SECONDS && isTerminal(STDERR);
}

export function progressLine({ stats, bytesExpected }: Figures, seconds: number): string {
  const { recordsRead, rowsWritten, bytesRead } = stats;
  const records = counted(recordsRead, "record");
  if (bytesRead > 0 && bytesRead >= bytesExpected) {
    return `${records} read, ${counted(rowsWritten, "row")} written, ${duration(seconds)} so far`;
  }
  const reading = `${records}, ${rate(bytesRead, seconds)}`;
  const share = bytesRead / bytesExpected;
  if (!(share > 0)) return reading;
  return `${reading}, ${Math.floor(100 * share)}%, ${duration(seconds / share - seconds)} left`;
}

export function summaryLine({ recordsRead, rowsWritten, bytesRead }: Stats, seconds: number) {
  const time = seconds < 60 ? `${seconds.toFixed(1)} s` : duration(seconds);
  const work = `${counted(recordsRead, "record")} read, ${counted(rowsWritten, "row")} written`;
  return `${work} in ${time} (${rate(bytesRead, seconds)})`;
}

function rate(bytes: number, seconds: number): string {
  const megabytes = bytes / 1e6 / seconds;
  return `${megabytes.toFixed(megabytes < 10 ? 1 : 0)} MB/s`;
}

function duration(seconds: number): string {
  const whole = Math.ceil(seconds);
  if (whole < 60) return `${whole} s`;
  if (whole < 3600) return `${Math.floor(whole / 60)} min ${whole % 60} s`;
  return `${Math.floor(whole / 3600)} h ${Math.floor(whole / 60) % 60} min`;
}
