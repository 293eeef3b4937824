/** An open target. It ends with `commit`, or with `discard` if anything has failed. */
export interface Destination {
  readonly fd: number;
  wrote?(length: number): void;
  commit?(signal?: AbortSignal): Promise<void>;
  discard?(): void;
}
