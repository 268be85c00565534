import { defaultFieldResolver, type GraphQLField, type GraphQLResolveInfo, getNullableType, isListType } from "graphql";
import type { Scope } from "../services/context/scope.js";

/** A field with arguments does some work, such as making a life table, that its one value does not show. */
const VALUES_PER_CALL = 20;

/** Counts a field's values against the request's budget, since lists within lists multiply without bound. */
export function countValues(field: GraphQLField<unknown, Scope>): void {
  const isList = isListType(getNullableType(field.type));
  if (!isList && field.args.length === 0) return;
  const resolve = field.resolve ?? defaultFieldResolver;
  field.resolve = (parent, args, scope, info): unknown => {
    scope.budget.spendValues(field.args.length > 0 ? VALUES_PER_CALL : 1);
    const result: unknown = resolve(parent, args, scope, info);
    if (!isList) return result;
    const counted = (list: unknown): unknown => {
      if (Array.isArray(list)) scope.budget.spendValues(list.length * breadth(list, info));
      return list;
    };
    return result instanceof Promise ? result.then(counted) : counted(result);
  };
}

function breadth([first]: readonly unknown[], { fieldNodes }: GraphQLResolveInfo): number {
  return Array.isArray(first) ? first.length : (fieldNodes[0].selectionSet?.selections.length ?? 1);
}
