const ENTRY_BYTES = 32;
const PAGE_ENTRIES = 126;
/** 24 KB is six pages, of which one is always kept blank. */
const USABLE_PAGES = 5;
/** A blob is not begun in less room than this, unless all of it fits. */
const SMALLEST_FIRST_CHUNK_BYTES = 400;

interface Page {
  written: number;
  live: number;
}

interface Chunk {
  readonly page: Page;
  readonly entries: number;
}

/** What a blob takes of the partition, unless it is split: an index, a header and its data. */
export function entriesFor(length: number): number {
  return 2 + Math.ceil(length / ENTRY_BYTES);
}

/**
 * Where NVS puts blobs. It only appends; when the blank pages run out, it copies what is still live in the
 * emptiest page to the spare one, and erases the old.
 */
export class NvsPages {
  /** Since the partition was blank. */
  entriesWritten = 0;
  erases = 0;
  /** The one being filled is last. The first entry names the namespace. */
  readonly #pages: Page[] = [{ written: 1, live: 1 }];
  readonly #blobs = new Map<string, Chunk[]>();

  /** The new copy is written before the old one is freed. False if it does not fit. */
  write(key: string, length: number): boolean {
    const chunks: Chunk[] = [];
    const fits = this.#append(chunks, length);
    if (fits) {
      this.delete(key);
      this.#blobs.set(key, chunks);
    } else free(chunks);
    return fits;
  }

  delete(key: string): void {
    free(this.#blobs.get(key) ?? []);
    this.#blobs.delete(key);
  }

  get #current(): Page {
    return this.#pages[this.#pages.length - 1];
  }

  /** For data, after its header. */
  get #roomBytes(): number {
    return Math.max(0, PAGE_ENTRIES - this.#current.written - 1) * ENTRY_BYTES;
  }

  #append(chunks: Chunk[], length: number): boolean {
    const room = this.#roomBytes;
    if (room < Math.min(Math.max(1, length), SMALLEST_FIRST_CHUNK_BYTES) && !this.#turnPage()) return false;
    let left = length;
    do {
      if (!this.#roomBytes) return false;
      const bytes = Math.min(left, this.#roomBytes);
      left -= bytes;
      chunks.push(this.#take(1 + Math.ceil(bytes / ENTRY_BYTES)));
      if (this.#current.written === PAGE_ENTRIES && !this.#turnPage()) return false;
    } while (left);
    chunks.push(this.#take(1));
    return true;
  }

  #take(entries: number): Chunk {
    const page = this.#current;
    page.written += entries;
    page.live += entries;
    this.entriesWritten += entries;
    return { page, entries };
  }

  #turnPage(): boolean {
    const pages = this.#pages;
    if (pages.length < USABLE_PAGES) return pages.push({ written: 0, live: 0 }) > 0;
    const emptiest = pages.reduce((best, page) => (page.live < best.live ? page : best));
    if (emptiest.live === PAGE_ENTRIES) return false;
    pages.push(...pages.splice(pages.indexOf(emptiest), 1));
    emptiest.written = emptiest.live;
    this.entriesWritten += emptiest.live;
    this.erases++;
    return true;
  }
}

function free(chunks: readonly Chunk[]): void {
  for (const { page, entries } of chunks) page.live -= entries;
}
