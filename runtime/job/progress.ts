import type { Run, Stats } from "../run.ts";
import { counted } from "../wording.ts";
import { isTerminal, painter, writeMessage } from "./terminal.ts";
import { STDERR, STDOUT } from "./write.ts";

const QUIET_SECONDS = 1;
const REDRAW_MILLISECONDS = 200;
const ERASE_LINE = "\r\x1b[K";

type Figures = Pick<Run, "stats" | "bytesExpected">;

/** One line on a terminal, redrawn while a job runs. A job that ends quickly shows nothing. */
export class Progress {
  private timer?: NodeJS.Timeout;
  private isShown = false;

  start(run: Figures): void {
    this.timer = setInterval(() => this.draw(run), REDRAW_MILLISECONDS).unref();
  }

  /** Makes way for other text. The line comes back at the next redraw. */
  hide(): void {
    if (this.isShown) writeMessage(ERASE_LINE);
    this.isShown = false;
  }

  /** Makes way for rows on standard output, if that is the terminal too. */
  hideFromRows(): void {
    if (this.isShown && isTerminal(STDOUT)) this.hide();
  }

  stop(): void {
    clearInterval(this.timer);
    this.hide();
  }

  summarize(stats: Stats): void {
    if (this.timer && isDue()) writeMessage(`${summaryLine(stats, process.uptime())}\n`);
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
