import { getHeapStatistics } from "node:v8";

/** V8 collects garbage at the latest halfway to its limit, so a heap this full is mostly live. */
const NEARLY_FULL = 0.8;
const LARGE_GROWTH = 0.1;

/** Gives a test of whether the heap is nearly full, and has grown much since the test was first made. */
export function watchHeap(): () => boolean {
  let least = Infinity;
  return () => {
    const { used_heap_size: used, heap_size_limit: limit } = getHeapStatistics();
    least = Math.min(least, used);
    return used > NEARLY_FULL * limit && used - least > LARGE_GROWTH * limit;
  };
}
