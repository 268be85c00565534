import { readFileSync } from "node:fs";
import { parse } from "csv-parse/sync";

/**
 * A table as a study printed it. Taylan (2012): table 5.8 and appendices 1-6. Menekşe (2024): appendices 2 and 4, and
 * table 4.6. Torun (2014): tables 4.1.3-4.1.6 and the populations of section 4.2.
 */
export const printed = (path) =>
  parse(readFileSync(new URL(`../fixtures/${path}.csv`, import.meta.url)), { columns: true, cast: true });

export const column = (rows, name) => rows.map((row) => row[name]);

export const where = (rows, wanted) =>
  rows.filter((row) => Object.entries(wanted).every(([name, value]) => row[name] === value));

/** The selected fields of `Query.lifeTable`. */
export async function tableOf(api, input, selection) {
  const query = `query ($input: LifeTableInput!) { lifeTable(input: $input) { ${selection} } }`;
  return (await api.query(query, { input })).lifeTable;
}
