import type { Worker } from "node:worker_threads";
import { Piscina } from "piscina";
import { Interruption } from "../../common/interruption.js";

interface Waiting {
  start(): void;
}

const MOST_WAITING_CALLERS = 500;
/** Ending a task means replacing its thread, which costs more than most tasks do. So it gets this long to finish. */
const GRACE_MS = 500;

/** The worker threads and their queue. Callers take turns, so one with many tasks does not hold up another with few. */
export class Workers {
  private readonly pool: Piscina;
  /** In order of turn. */
  private readonly queues = new Map<object, Set<Waiting>>();
  /** The ids of the threads that have loaded their code. */
  private readonly loaded = new Set<number>();
  private readonly started: Promise<void>;
  private busy = 0;
  private isClosed = false;

  constructor(readonly size: number) {
    this.pool = new Piscina({
      filename: new URL("worker.js", import.meta.url).href,
      execArgv: [],
      minThreads: 1,
      maxThreads: size,
      // A worker keeps its unpacked data and optimised code for as long as it lives.
      idleTimeout: 10 * 60_000,
      resourceLimits: { maxYoungGenerationSizeMb: 12 },
      // The thread that answers requests comes first when the cores are full.
      niceIncrement: process.platform === "linux" ? 5 : 0,
    });
    // A thread that dies between tasks is replaced, and fails nobody.
    this.pool.on("error", () => {});
    // Piscina announces a thread once it has loaded, except for the first, which it takes to be ready at once.
    const [first] = this.pool.threads;
    this.pool.on("workerCreate", ({ id }: { id: number }) => id !== first.threadId && this.loaded.add(id));
    this.pool.on("workerDestroy", ({ id }: { id: number }) => this.loaded.delete(id));
    this.started = this.untilLoaded(first);
  }

  get counts(): { busy: number; waiting: number } {
    return { busy: this.busy, waiting: [...this.queues.values()].reduce((total, queue) => total + queue.size, 0) };
  }

  async run(task: object, caller: object, signal?: AbortSignal): Promise<unknown> {
    await this.turn(caller, signal);
    const ending = new AbortController();
    let timer: NodeJS.Timeout | undefined;
    const endSoon = (): void => {
      timer = setTimeout(() => void this.whenNoneLoads(() => ending.abort()), GRACE_MS);
    };
    signal?.addEventListener("abort", endSoon);
    try {
      await this.started;
      signal?.throwIfAborted();
      if (this.isClosed) throw new Error("The pool is closed.");
      return await this.pool.run(task, { signal: ending.signal });
    } catch (error) {
      if (this.isClosed) throw new Interruption("UNAVAILABLE", "The server is stopping. Try again shortly.");
      throw signal?.aborted ? signal.reason : error;
    } finally {
      clearTimeout(timer);
      signal?.removeEventListener("abort", endSoon);
      this.busy--;
      this.startNext();
    }
  }

  async close(): Promise<void> {
    this.isClosed = true;
    await this.whenNoneLoads(() => this.pool.destroy());
  }

  /** Ending a thread while it loads can abort the whole process, so that is waited out. */
  private async whenNoneLoads(end: () => unknown): Promise<void> {
    const loading = (): Worker[] => this.pool.threads.filter(({ threadId }) => !this.loaded.has(threadId));
    while (loading().length > 0) await Promise.all(loading().map((thread) => this.untilLoaded(thread)));
    await end();
  }

  /** A thread's first message says that it is ready. */
  private async untilLoaded(thread: Worker): Promise<void> {
    await new Promise((resolve) => thread.once("message", resolve).once("exit", resolve));
    this.loaded.add(thread.threadId);
  }

  private turn(caller: object, signal?: AbortSignal): Promise<void> {
    signal?.throwIfAborted();
    const queue = this.queues.get(caller) ?? new Set();
    if (queue.size === 0 && this.queues.size >= MOST_WAITING_CALLERS) {
      throw new Interruption(
        "BUSY",
        `${MOST_WAITING_CALLERS} requests are waiting to be computed, which is the limit. Try again shortly.`,
      );
    }
    return new Promise((resolve, reject) => {
      const waiting = {
        start(): void {
          signal?.removeEventListener("abort", leave);
          resolve();
        },
      };
      const leave = (): void => {
        queue.delete(waiting);
        if (queue.size === 0) this.queues.delete(caller);
        reject(signal?.reason as Error);
      };
      signal?.addEventListener("abort", leave);
      this.queues.set(caller, queue.add(waiting));
      this.startNext();
    });
  }

  private startNext(): void {
    if (this.busy >= this.size || this.queues.size === 0) return;
    const [[caller, queue]] = this.queues;
    const [next] = queue;
    queue.delete(next);
    this.queues.delete(caller);
    if (queue.size > 0) this.queues.set(caller, queue);
    this.busy++;
    next.start();
  }
}
