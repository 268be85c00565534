import { graphql } from "../../generated/gql.js";
import type { TableMethodFragment } from "../../generated/graphql.js";
import { sentences } from "../ui/format.js";
import { nameOf } from "../ui/names.js";

export const TABLE_METHOD = graphql(`
  fragment TableMethod on LifeTable {
    method { source a0 ax closure { description } }
    warnings { code message }
  }
`);

export const LIFE_TABLE = graphql(`
  query LifeTable($population: String!, $sex: Sex!, $year: Int!, $options: LifeTableOptions) {
    population(code: $population) {
      mortality(sex: $sex) {
        lifeTable(year: $year, options: $options) { ...WholeTable }
      }
    }
  }
  fragment WholeTable on LifeTable {
    rows { age width mx qx ax lx dx Lx Tx ex }
    ...TableMethod
  }
`);

/** `firstAge` is where the table starts: one without infants has no rule for them. */
export function describeTable({ method }: TableMethodFragment, firstAge = 0): string {
  const rules = [
    firstAge === 0 && `for infants by ${nameOf(method.a0)}`,
    method.ax && `${firstAge === 0 ? "for others " : ""}by the ${nameOf(method.ax)} rule`,
  ].filter(Boolean);
  return sentences(
    `${method.source}.`,
    rules.length > 0 && `Years lived by the dying: ${rules.join(", ")}.`,
    method.closure.description,
  );
}
