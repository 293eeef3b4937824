// A set of record numbers.

const PAGE_RECORDS = 1 << 12;

/** A set of one scan's records, stored as pages of bits. */
export class RecordSet {
  size = 0;
  /** The pages are indexed by file, and then by the high part of the record's number. */
  private readonly pages: Map<number, Uint8Array>[] = [];

  has(file: number, record: number): boolean {
    const page = this.pages[file]?.get(Math.floor(record / PAGE_RECORDS));
    const bit = record % PAGE_RECORDS;
    return page !== undefined && (page[bit >> 3] & (1 << (bit & 7))) !== 0;
  }

  /** Gives false if the record was already in the set. */
  add(file: number, record: number): boolean {
    if (this.has(file, record)) return false;
    const pages = (this.pages[file] ??= new Map());
    const [number, bit] = [Math.floor(record / PAGE_RECORDS), record % PAGE_RECORDS];
    const page = pages.get(number) ?? new Uint8Array(PAGE_RECORDS / 8);
    page[bit >> 3] |= 1 << (bit & 7);
    pages.set(number, page);
    this.size++;
    return true;
  }
}
