import { Interruption } from "../../common/interruption.js";
import { type Fault, Problem } from "../../common/problem.js";
import { type Role, requireRole } from "../access/roles.js";
import { describeFailure } from "./failure.js";
import type { Scope } from "./scope.js";

/** What a write gives: its result, or what was wrong with its input. */
export interface Outcome<T> {
  readonly value: T | null;
  readonly faults: readonly Fault[];
}

/** Several faults found in one reading of the input. */
export class Refusal extends Error {
  constructor(readonly faults: readonly Fault[]) {
    super(faults[0].message);
  }
}

/**
 * Runs a write for a viewer of the given role. Lacking the role is an error. Bad input is an outcome, and so is a
 * limit, so that the answer still tells of the writes before this one.
 */
export async function write<T>(scope: Scope, role: Role, work: (author: string) => Promise<T>): Promise<Outcome<T>> {
  const author = requireRole(scope.viewer, role);
  try {
    scope.budget.signal.throwIfAborted();
    return { value: await work(author), faults: [] };
  } catch (error) {
    if (error instanceof Problem) return { value: null, faults: [error.toFault()] };
    if (error instanceof Refusal) return { value: null, faults: error.faults };
    if (error instanceof Interruption) return { value: null, faults: [describeFailure(error)] };
    throw error;
  } finally {
    scope.forgetReads();
  }
}

/** For `catch`: places a Problem under the input that holds the one at fault. */
export function under(...path: string[]): (error: unknown) => never {
  return (error) => {
    throw error instanceof Problem ? error.under(...path) : error;
  };
}

/** For `catch`: a Problem becomes an empty list. Any other error passes through. */
export function noneIfProblem(error: unknown): never[] {
  if (error instanceof Problem) return [];
  throw error;
}
