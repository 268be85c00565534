import type { Sex } from "../../generated/graphql.js";

/** One population and sex in a comparison. */
export interface Line {
  readonly code: string;
  readonly sex: Sex;
  readonly name: string;
}
