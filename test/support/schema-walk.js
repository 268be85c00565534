import { getNamedType, getNullableType, isAbstractType, isCompositeType, isListType, isObjectType } from "graphql";

export const isList = ({ field }) => isListType(getNullableType(field.type));

/** Every field of every object type, as `{ name, type, field, targets }`: the object types that it may give. */
export function fieldsOf(schema) {
  return Object.values(schema.getTypeMap())
    .filter(isObjectType)
    .flatMap((type) =>
      Object.values(type.getFields()).map((field) => {
        const named = getNamedType(field.type);
        const targets = isAbstractType(named) ? schema.getPossibleTypes(named) : [named].filter(isCompositeType);
        return { name: `${type.name}.${field.name}`, type, field, targets };
      }),
    );
}

/** The fewest fields that lead from one type to another, or null. */
export function shortestPath(fields, from, to) {
  const paths = new Map([[from, []]]);
  for (const [type, path] of paths) {
    for (const step of fields.filter((each) => each.type === type)) {
      for (const target of step.targets) if (!paths.has(target)) paths.set(target, [...path, step]);
    }
  }
  return paths.get(to) ?? null;
}

/** The shortest cycle through each list that lies on one. */
export function cyclesOfLists(fields) {
  return fields.filter(isList).flatMap((list) => {
    const back = list.targets.map((target) => shortestPath(fields, target, list.type)).find(Boolean);
    return back ? [[list, ...back]] : [];
  });
}

/** The selection that follows some fields. `call` writes one of them, with any arguments. */
export function along(path, inner = "__typename", call = ({ field }) => field.name) {
  return path.reduceRight(
    (rest, step) => `... on ${step.type.name} { ${call(step)} ${step.targets.length > 0 ? `{ ${rest} }` : ""} }`,
    inner,
  );
}
