/**
 * V8 deserialises an array of numbers with each number boxed, which takes three times the memory and slows all
 * arithmetic on it. This replaces such arrays, in place, by flat ones. Arrays that were shared stay shared.
 */
export function compact<T>(value: T, seen = new Map<object, unknown>()): T {
  if (typeof value !== "object" || value === null || ArrayBuffer.isView(value)) return value;
  if (seen.has(value)) return seen.get(value) as T;
  if (Array.isArray(value) && value.every((item) => typeof item === "number")) {
    // Two routes, because V8 remembers by call site whether the arrays made there have held fractions.
    const flat = value.every(isSmallInteger) ? value.map((item) => item | 0) : Array.from(Float64Array.from(value));
    seen.set(value, flat);
    return flat as T;
  }
  seen.set(value, value);
  for (const [key, member] of Object.entries(value))
    (value as Record<string, unknown>)[key] = compact<unknown>(member, seen);
  return value;
}

function isSmallInteger(value: number): boolean {
  return Object.is(value, value | 0);
}
