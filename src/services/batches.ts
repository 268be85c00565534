/** Lets a caller follow long work, and give it up. */
export interface Control {
  readonly signal?: AbortSignal;
  onProgress?(done: number, total: number): void;
}

/** Enough to keep the workers busy, and few enough for a cancellation to take effect soon. */
const AT_ONCE = 8;

/** `work` on every item, in their order. Nothing more is started after a failure or a cancellation. */
export async function inBatches<Item, Result>(
  items: readonly Item[],
  work: (item: Item) => Promise<Result>,
  control: Control = {},
): Promise<Result[]> {
  const results: Result[] = [];
  let started = 0;
  let done = 0;
  const lane = async (): Promise<void> => {
    while (started < items.length) {
      control.signal?.throwIfAborted();
      const i = started++;
      results[i] = await work(items[i]);
      control.onProgress?.(++done, items.length);
    }
  };
  try {
    await Promise.all(Array.from({ length: AT_ONCE }, lane));
  } finally {
    started = items.length;
  }
  control.signal?.throwIfAborted();
  return results;
}
