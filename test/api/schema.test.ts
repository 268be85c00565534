import { readFileSync } from "node:fs";
import { buildSchema } from "graphql";
import { expect, test } from "vitest";
import { FAMILIES, FAMILY_OPTIONS } from "../../src/demography/models/registry.js";
import { ADJUSTMENT_KINDS } from "../../src/demography/scenario/registry.js";
import { getSchema } from "../../src/graphql/schema.js";

const schema = buildSchema(readFileSync("schema.graphql", "utf8"));

test("every type, field, argument and enum value has a description", () => {
  const bare = Object.values(schema.getTypeMap())
    .filter((type) => type.astNode)
    .flatMap((type) => {
      const members =
        "getValues" in type ? type.getValues() : "getFields" in type ? Object.values(type.getFields()) : [];
      const all = [type, ...members, ...members.flatMap((member) => member.args ?? [])];
      return all.filter((each) => !each.description).map((each) => `${type.name}: ${each.name}`);
    });
  expect(bare).toEqual([]);
});

test("the registries of families and adjustments have exactly the schema's names", () => {
  const schema = getSchema();
  const fieldsOf = (type) => Object.keys(schema.getType(type).getFields()).sort();
  const families = schema
    .getType("ModelFamily")
    .getValues()
    .map(({ name }) => name);
  expect(Object.keys(FAMILIES).sort()).toEqual(families.sort());
  expect(Object.keys(ADJUSTMENT_KINDS).sort()).toEqual(fieldsOf("Adjustment"));
  const common = ["family", "estimator", "ages", "openAge", "regroupAges", "years", "excludeYears"];
  expect([...common, ...FAMILY_OPTIONS].sort()).toEqual(fieldsOf("ModelSpec"));
});
