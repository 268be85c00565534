import { type FieldNode, type GraphQLResolveInfo, Kind, type SelectionSetNode } from "graphql";

/** What things count for against the limit on an answer, in values. The ratios are roughly those of their memory. */
export const VALUES = {
  /** A field with arguments does some work, such as making a life table, that its one value does not show. */
  call: 20,
  /** With its stack, path and place in the query. */
  error: 40,
  /** However few its fields. */
  object: 2,
};
/** A text or an alias counts once more for each so many characters. */
const CHARACTERS_PER_VALUE = 32;

const objectSizes = new WeakMap<readonly FieldNode[], number>();

/**
 * The values that a field's result adds to the answer: the items of a list, and the selected fields of each object.
 * It is known before any of those fields is resolved. The field's own place was counted with its parent.
 */
export function sizeOf(result: unknown, info: GraphQLResolveInfo): number {
  if (typeof result === "string") return extraFor(result);
  if (typeof result !== "object" || result === null) return 0;
  const hasFields = info.fieldNodes[0].selectionSet !== undefined;
  if (!Array.isArray(result)) return hasFields ? objectSize(info) : sizeOfScalar(result);
  if (hasFields) return result.length * objectSize(info);
  return result.reduce((size: number, item) => size + 1 + sizeOf(item, info), 0);
}

/** A typed array, a date or a JSON object. */
function sizeOfScalar(value: object): number {
  return value instanceof Float64Array ? value.length : extraFor(JSON.stringify(value));
}

function objectSize({ fieldNodes, fragments }: GraphQLResolveInfo): number {
  const known = objectSizes.get(fieldNodes);
  if (known !== undefined) return known;
  const names = new Set<string>();
  const collect = (set?: SelectionSetNode): void => {
    for (const selection of set?.selections ?? []) {
      if (selection.kind === Kind.FIELD) names.add((selection.alias ?? selection.name).value);
      else
        collect((selection.kind === Kind.INLINE_FRAGMENT ? selection : fragments[selection.name.value]).selectionSet);
    }
  };
  for (const node of fieldNodes) collect(node.selectionSet);
  const size = Math.max(
    VALUES.object,
    [...names].reduce((total, name) => total + 1 + extraFor(name), 0),
  );
  objectSizes.set(fieldNodes, size);
  return size;
}

function extraFor(text: string): number {
  return Math.floor(text.length / CHARACTERS_PER_VALUE);
}
