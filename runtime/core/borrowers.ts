// The objects of a job that point into a batch after its loop has ended.
// They last as long as the job's module, and must not keep a large buffer from being freed.

export interface Borrower {
  /** Called between loops. */
  letGo(): void;
}

export const borrowers: Borrower[] = [];

export function recallBuffers(): void {
  for (const borrower of borrowers) borrower.letGo();
}
