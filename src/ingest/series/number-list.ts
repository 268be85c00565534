const BLOCK = 32;
const BLOCKS_PER_PAGE = 2048;
/** Stands before the four words of a number that does not fit in one. */
const WIDE = 0xffff;
const wide = new Float64Array(1);
const wideWords = new Uint16Array(wide.buffer);

/** Blocks of two-byte words for many lists. A typed array for each would cost more than its numbers. */
export class Blocks {
  /** The block that follows each in its list. */
  readonly next: number[] = [];
  private readonly pages: Uint16Array[] = [];

  add(): number {
    if (this.next.length % BLOCKS_PER_PAGE === 0) this.pages.push(new Uint16Array(BLOCK * BLOCKS_PER_PAGE));
    return this.next.push(-1) - 1;
  }

  pageOf(block: number): Uint16Array {
    return this.pages[Math.floor(block / BLOCKS_PER_PAGE)];
  }
}

/** A list of numbers outside the JavaScript heap. Most counts of deaths are small, and take two bytes. */
export class NumberList {
  private readonly first: number;
  private last: number;
  /** Where the next word goes. */
  private page: Uint16Array;
  private at: number;
  length = 0;

  constructor(private readonly blocks: Blocks) {
    this.first = blocks.add();
    this.last = this.first;
    this.page = blocks.pageOf(this.first);
    this.at = startOf(this.first);
  }

  push(values: readonly number[]): void {
    for (let i = 0; i < values.length; i++) {
      const value = values[i];
      if ((value & WIDE) === value && value !== WIDE) this.write(value);
      else {
        wide[0] = value;
        this.write(WIDE);
        for (const word of wideWords) this.write(word);
      }
    }
    this.length += values.length;
  }

  toArray(): number[] {
    const { blocks } = this;
    const values = Array<number>(this.length);
    for (let [block, awaited, count] = [this.first, 0, 0]; count < values.length; block = blocks.next[block]) {
      const page = blocks.pageOf(block);
      for (let at = startOf(block), end = at + BLOCK; at < end && count < values.length; at++) {
        if (awaited > 0) {
          wideWords[wideWords.length - awaited--] = page[at];
          if (awaited === 0) values[count++] = wide[0];
        } else if (page[at] === WIDE) awaited = wideWords.length;
        else values[count++] = page[at];
      }
    }
    return values;
  }

  private write(word: number): void {
    this.page[this.at++] = word;
    if (this.at % BLOCK !== 0) return;
    const block = this.blocks.add();
    this.blocks.next[this.last] = block;
    this.last = block;
    this.page = this.blocks.pageOf(block);
    this.at = startOf(block);
  }
}

function startOf(block: number): number {
  return (block % BLOCKS_PER_PAGE) * BLOCK;
}
