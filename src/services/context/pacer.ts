type Piece = () => void;

/** How long one request may keep the event loop. A piece of work that has begun is finished first. */
const SLICE_MS = 10;
/** Each call under way holds promises and data. This many still let a page of 1,000 share its database queries. */
const MOST_UNDER_WAY = 4000;
/** Beyond this many waiting pieces, memory matters more than order. */
const CROWDED = 20_000;

/** Wakes each request that has used up its slice. One is called in each turn of the event loop. */
const sleepers: Piece[] = [];
let turn = 0;
let isCounting = false;

function currentTurn(): number {
  if (!isCounting) setImmediate(nextTurn);
  isCounting = true;
  return turn;
}

function nextTurn(): void {
  isCounting = false;
  turn++;
  sleepers.shift()?.();
  if (sleepers.length > 0) currentTurn();
}

/**
 * Runs one request's work on the main thread in time slices. Between them the event loop turns, so that timers fire
 * and other requests are answered, however much this one asks for.
 */
export class Pacer {
  private readonly unstarted = new Backlog();
  private readonly resuming = new Backlog();
  private underWay = 0;
  private slice = { turn: -1, end: 0 };
  private isAsleep = false;
  private isDraining = false;

  /** `onPause` is called each time that a slice is used up. */
  constructor(private readonly onPause?: () => void) {}

  /** Whether new work may start at once. If not, it goes to `start`. */
  mayStart(): boolean {
    return this.underWay < MOST_UNDER_WAY && this.hasTime();
  }

  /** Runs new work once there is time and room for it. Nothing that is under way may wait for it. */
  start<T>(work: () => T | Promise<T>): Promise<T> {
    return this.enqueue(this.unstarted, work);
  }

  /** Runs the next step of work that is under way, once there is time for it. */
  resume<T>(work: () => T | Promise<T>): Promise<T> {
    return this.enqueue(this.resuming, work);
  }

  /** Counts a call as under way until it settles. */
  async track<T>(pending: Promise<T>): Promise<T> {
    this.underWay++;
    try {
      return await pending;
    } finally {
      if (this.underWay-- >= MOST_UNDER_WAY) void this.drain();
    }
  }

  /** Calls back once all that can run has run. As a DataLoader's schedule, it keeps a batch whole across slices. */
  whenIdle(callback: () => void): void {
    setImmediate(() => (this.isAsleep ? this.whenIdle(callback) : callback()));
  }

  /** Whether the slice lasts. Once it is used up, the request waits for its next. */
  hasTime(): boolean {
    if (this.isAsleep) return false;
    const now = performance.now();
    if (this.slice.turn !== currentTurn()) this.slice = { turn, end: now + SLICE_MS };
    if (now < this.slice.end) return true;
    this.isAsleep = true;
    sleepers.push(() => {
      this.isAsleep = false;
      void this.drain();
    });
    this.onPause?.();
    return false;
  }

  private enqueue<T>(backlog: Backlog, work: () => T | Promise<T>): Promise<T> {
    return new Promise((resolve, reject) => {
      backlog.add(() => {
        try {
          resolve(work());
        } catch (error) {
          reject(error as Error);
        }
      });
      void this.drain();
    });
  }

  /** Node's next tick comes after every pending microtask, so the clock also sees all the code that awaited a piece. */
  private async drain(): Promise<void> {
    if (this.isDraining || this.isAsleep) return;
    this.isDraining = true;
    for (;;) {
      await new Promise((resolve) => process.nextTick(resolve));
      const mayStart = this.underWay < MOST_UNDER_WAY;
      const backlog = this.resuming.size === 0 && mayStart ? this.unstarted : this.resuming;
      if (backlog.size === 0 || !this.hasTime()) break;
      backlog.take()?.();
    }
    this.isDraining = false;
  }
}

/**
 * Oldest first, which goes through an answer level by level and so learns its size early. When crowded, newest first,
 * which finishes one branch before it opens the next.
 */
class Backlog {
  private pieces: Piece[] = [];
  private taken = 0;

  get size(): number {
    return this.pieces.length - this.taken;
  }

  add(piece: Piece): void {
    this.pieces.push(piece);
  }

  take(): Piece | undefined {
    if (this.size > CROWDED) return this.pieces.pop();
    if (this.taken > this.size) [this.pieces, this.taken] = [this.pieces.slice(this.taken), 0];
    return this.pieces[this.taken++];
  }
}
