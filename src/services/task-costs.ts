import type { TaskInput, TaskName } from "./worker.js";

type Costs = { readonly [Name in TaskName]?: (input: TaskInput<Name>) => number };

const COSTS: Costs = {};

/** A task's cost, known before it runs. A unit is about a millisecond of one core. */
export function costOf<Name extends TaskName>(name: Name, input: TaskInput<Name>): number {
  return 1 + (COSTS[name]?.(input) ?? 0);
}
