import { graphql } from "../../generated/gql.js";
import type { LifeTableQuery, TableMethodFragment } from "../../generated/graphql.js";
import { nameOf } from "../ui/format.js";

export const TABLE_METHOD = graphql(`
  fragment TableMethod on LifeTable {
    method { source a0 ax closure { description } }
    warnings { code message }
  }
`);

export const LIFE_TABLE = graphql(`
  query LifeTable($population: String!, $sex: Sex!, $year: Int!, $options: LifeTableOptions) {
    population(code: $population) {
      import { source }
      mortality(sex: $sex) {
        lifeTable(year: $year, options: $options) {
          rows { age width mx qx ax lx dx Lx Tx ex }
          ...TableMethod
        }
      }
    }
  }
`);

export type LifeTable = NonNullable<NonNullable<NonNullable<LifeTableQuery["population"]>["mortality"]>["lifeTable"]>;

export function describeTable({ method }: TableMethodFragment): string {
  const rules = [`infants by ${nameOf(method.a0)}`, method.ax && `later ages by the ${nameOf(method.ax)} rule`];
  return `${method.source}; ${rules.filter(Boolean).join(", ")}. ${method.closure.description}`;
}
