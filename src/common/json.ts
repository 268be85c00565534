import { invalid } from "./problem.js";

/** As in the API, null stands for what is left out. */
export function parseJson(text: string, what: string): unknown {
  try {
    return JSON.parse(text, (_, value: unknown) => value ?? undefined);
  } catch {
    throw invalid(`${what} is not JSON.`);
  }
}
