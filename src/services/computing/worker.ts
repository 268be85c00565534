import { attempt, type Fault, Problem } from "../../common/problem.js";
import * as tasks from "../tasks/index.js";
import { compact } from "./compact.js";

type Tasks = typeof tasks;
export type TaskName = keyof Tasks;
export type TaskInput<Name extends TaskName> = Parameters<Tasks[Name]>[0];
export type TaskResult<Name extends TaskName> = ReturnType<Tasks[Name]>;

/** A thrown error loses its class between threads, so a Problem travels as data. */
export type TaskOutcome = { readonly value: unknown } | { readonly fault: Fault };

export default function runTask({ name, input }: { name: TaskName; input: never }): TaskOutcome {
  const task: (input: never) => unknown = { ...tasks }[name];
  const value = attempt(() => task(compact(input)));
  return value instanceof Problem ? { fault: value.toFault() } : { value };
}
