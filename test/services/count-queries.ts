import { vi } from "vitest";

/**
 * How many database queries `work` makes. What depends on timing is held still: no time slice ends and splits a batch,
 * no result waits to be stored, and the caches that need a heartbeat are off.
 */
export async function countQueries({ cache, changes, counts }, work) {
  await cache.flush();
  const now = performance.now();
  const spies = [
    vi.spyOn(performance, "now").mockReturnValue(now),
    vi.spyOn(changes, "version", "get").mockReturnValue(null),
  ];
  const before = counts.queries;
  try {
    await work();
    return counts.queries - before;
  } finally {
    for (const spy of spies) spy.mockRestore();
  }
}
