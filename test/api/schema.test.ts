import { readFileSync } from "node:fs";
import { buildSchema } from "graphql";
import { expect, test } from "vitest";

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
