// JSON-stat: a dataset of version 2, a collection of them, or a bundle of version 1.
import { z } from "zod";
import { quote } from "../../common/names.js";
import { Problem } from "../../common/problem.js";
import { type Category, type Cube, checkCellCount, type Variable } from "./cube.js";

const Names = z.array(z.string());
const Roles = z.object({ time: Names.nullish(), geo: Names.nullish(), metric: Names.nullish() });
const Unit = z.object({
  label: z.string().nullish(),
  base: z.string().nullish(),
  symbol: z.string().nullish(),
  multiplier: z.number().nullish(),
});
const Dimension = z.object({
  label: z.string().nullish(),
  category: z.object({
    index: z.union([Names, z.record(z.string(), z.number())]).nullish(),
    label: z.record(z.string(), z.string()).nullish(),
    unit: z.record(z.string(), Unit).nullish(),
  }),
  /** PxWeb's. */
  extension: z.object({ elimination: z.boolean().nullish(), eliminationValueCode: z.string().nullish() }).nullish(),
});
const Layout = z.object({ id: Names, size: z.array(z.number()), role: Roles.nullish() });
/** A list, or only the cells that have something, by their places. Checked as it is read, for it may be long. */
const Cells = z.custom<Readonly<Record<number, unknown>>>(isObject);
const Dataset = z.object({
  label: z.string().nullish(),
  source: z.string().nullish(),
  dimension: z.record(z.string(), z.unknown()),
  value: Cells,
  status: z.union([z.string(), Cells]).nullish(),
  extension: z.object({ id: z.unknown().optional(), datasetId: z.unknown().optional() }).nullish(),
});
const Collection = z.object({ link: z.object({ item: z.array(z.unknown()) }) });

export function isJsonStat(text: string): boolean {
  return /^\s*\{/.test(text) && /"dimension"\s*:/.test(text);
}

export function jsonStatCubes(text: string): Cube[] {
  const root = parsed(text);
  const members = Collection.safeParse(root).data?.link.item ?? [root, ...Object.values(root)];
  const datasets = members.filter((each) => isObject(each) && "dimension" in each && "value" in each);
  if (datasets.length > 0) return datasets.map(cubeOf);
  throw new Problem("EMPTY_FILE", "This JSON-stat file describes tables, and holds no figures.");
}

function cubeOf(given: unknown): Cube {
  const { label, source, dimension, value, status, extension } = checked(Dataset, given, "dataset");
  // Version 1 has these among the dimensions.
  const { id, size, role } = Layout.safeParse(given).data ?? checked(Layout, dimension, "dimension");
  const variables = id.map((name, i): Variable => {
    const { label: title, category, extension: px } = checked(Dimension, dimension[name], `dimension ${quote(name)}`);
    const categories = categoriesOf(category);
    if (categories.length !== size[i])
      throw damaged(`${quote(name)} has ${categories.length} categories, and its size is ${size[i]}.`);
    const has = (names: readonly string[] | null | undefined): boolean => names?.includes(name) ?? false;
    return {
      id: name,
      label: title || name,
      categories,
      role: has(role?.time) ? "TIME" : has(role?.geo) ? "PLACE" : has(role?.metric) ? "CONTENTS" : undefined,
      total: categories.find(({ code }) => code === px?.eliminationValueCode)?.label,
      // PxWeb's flag stays on a selection of the categories, so it does not show that they add up to the whole.
    };
  });
  if (Array.isArray(value)) checkCellCount(variables, value.length);
  const code = extension?.id ?? extension?.datasetId;
  return {
    format: "JSON-stat",
    captions: label ? [label] : [],
    eurostatCode: /^(ESTAT|Eurostat)$/.test(source ?? "") && typeof code === "string" ? code : undefined,
    variables,
    cellAt(index) {
      const cell = value[index];
      if (typeof cell === "number" || typeof cell === "string") return String(cell).trim();
      const mark = typeof status === "string" ? status : status?.[index];
      return typeof mark === "string" && /^\|?c$/i.test(mark) ? "confidential" : mark === "-" ? mark : "..";
    },
  };
}

function categoriesOf({ index, label, unit }: z.infer<typeof Dimension>["category"]): Category[] {
  const codes = Array.isArray(index)
    ? index
    : index
      ? Object.keys(index).sort((a, b) => index[a] - index[b])
      : Object.keys(label ?? {});
  const [labels, units] = [new Map(Object.entries(label ?? {})), new Map(Object.entries(unit ?? {}))];
  return codes.map((code) => ({ code, label: labels.get(code)?.trim() ?? code, unit: unitOf(units.get(code)) }));
}

function unitOf(unit: z.infer<typeof Unit> | undefined): string | undefined {
  if (unit?.symbol === "%") return "%";
  return unit?.multiplier && !/\bper\b/i.test(unit.label ?? "")
    ? `10^${unit.multiplier}`
    : (unit?.label ?? unit?.base ?? undefined);
}

function parsed(text: string): Record<string, unknown> {
  try {
    return JSON.parse(text) as Record<string, unknown>;
  } catch {
    throw damaged("It is not valid JSON.");
  }
}

function checked<T>(schema: z.ZodType<T>, value: unknown, what: string): T {
  const result = schema.safeParse(value);
  if (result.success) return result.data;
  throw damaged(`In its ${what}, ${quote(result.error.issues[0].path.join(".") || "all")} is missing or malformed.`);
}

function isObject(value: unknown): value is object {
  return typeof value === "object" && value !== null;
}

function damaged(reason: string): Problem {
  return new Problem("DAMAGED_FILE", `This JSON-stat file is damaged or cut short. ${reason}`);
}
