/** Lets a caller follow long work. */
export type OnProgress = (done: number, total: number) => void;

/** Items under way at once: enough to keep the workers busy, and few enough that little is left running after a failure. */
const AT_ONCE = 8;

/** `work` on every item, in their order. Nothing more is started after a failure. */
export async function inBatches<Item, Result>(
  items: readonly Item[],
  work: (item: Item) => Promise<Result>,
  onProgress?: OnProgress,
): Promise<Result[]> {
  const results: Result[] = [];
  let started = 0;
  let done = 0;
  const lane = async (): Promise<void> => {
    while (started < items.length) {
      const i = started++;
      results[i] = await work(items[i]);
      onProgress?.(++done, items.length);
    }
  };
  try {
    await Promise.all(Array.from({ length: AT_ONCE }, lane));
  } finally {
    started = items.length;
  }
  return results;
}
