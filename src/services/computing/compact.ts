// V8 deserialises an array of numbers with each number boxed, which takes three times the memory and slows all
// arithmetic on it. Arrays that were shared stay shared through both of these.

/** Replaces arrays of numbers, in place, by flat ones. With `wasPacked`, it turns back those that `packed` typed. */
export function compact<T>(value: T, wasPacked = false, seen = new Map<object, unknown>()): T {
  if (typeof value !== "object" || value === null) return value;
  if (seen.has(value)) return seen.get(value) as T;
  if (isNumbers(value) || (wasPacked && value instanceof Float64Array)) {
    // Two routes, because V8 remembers by call site whether the arrays made there have held fractions.
    const flat = isWhole(value) ? value.map((item) => item | 0) : Array.from(Float64Array.from(value));
    seen.set(value, flat);
    return flat as T;
  }
  if (ArrayBuffer.isView(value)) return value;
  seen.set(value, value);
  for (const [key, member] of Object.entries(value))
    (value as Record<string, unknown>)[key] = compact<unknown>(member, wasPacked, seen);
  return value;
}

/** A copy of plain data whose arrays of fractions are typed, so that they are never boxed at all. */
export function packed(value: unknown, seen = new Map<object, unknown>()): unknown {
  if (typeof value !== "object" || value === null) return value;
  if (!seen.has(value)) seen.set(value, packedCopy(value, seen));
  return seen.get(value);
}

function packedCopy(value: object, seen: Map<object, unknown>): unknown {
  if (isNumbers(value)) return isWhole(value) ? value : Float64Array.from(value);
  if (Array.isArray(value)) return value.map((item) => packed(item, seen));
  return Object.fromEntries(Object.entries(value).map(([key, member]) => [key, packed(member, seen)]));
}

function isNumbers(value: object): value is number[] {
  return Array.isArray(value) && value.every((item) => typeof item === "number");
}

function isWhole(numbers: number[] | Float64Array): numbers is number[] {
  return Array.isArray(numbers) && numbers.every((item) => Object.is(item, item | 0));
}
