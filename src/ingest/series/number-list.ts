const LARGEST_SMALL = 0xffff;

/** A list of numbers outside the JavaScript heap. Most counts of deaths are small, and take two bytes until one is not. */
export class NumberList {
  private items: Uint16Array | Float64Array = new Uint16Array(32);
  private length = 0;

  get values(): ArrayLike<number> & { includes(value: number): boolean } {
    return this.items.subarray(0, this.length);
  }

  push(value: number): void {
    const isSmall = this.items instanceof Uint16Array && (value & LARGEST_SMALL) === value;
    const isFull = this.length === this.items.length;
    if (isFull || (!isSmall && this.items instanceof Uint16Array)) {
      const wider = new (isSmall ? Uint16Array : Float64Array)(isFull ? 2 * this.length : this.items.length);
      wider.set(this.items);
      this.items = wider;
    }
    this.items[this.length++] = value;
  }
}
