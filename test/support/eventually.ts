import { vi } from "vitest";

/** Repeats a check until it passes. The wait is long, since no test measures time. */
export const eventually = (check) => vi.waitFor(check, { timeout: 90_000, interval: 50 });
