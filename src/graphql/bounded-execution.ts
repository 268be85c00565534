import {
  defaultFieldResolver,
  GraphQLError,
  type GraphQLField,
  type GraphQLFieldResolver,
  type GraphQLResolveInfo,
  type GraphQLSchema,
  getNamedType,
  getNullableType,
  isLeafType,
  isListType,
  isObjectType,
} from "graphql";
import type { RequestBudget } from "../services/context/request-budget.js";
import { Scope } from "../services/context/scope.js";
import { sizeOf, VALUES } from "./answer-size.js";

type Field = GraphQLField<unknown, unknown>;
type Resolver = GraphQLFieldResolver<unknown, Scope>;

/**
 * What is left of an abandoned query fails with this, and the answer then gives the one reason. graphql-js passes on an
 * error that has a path as it is; for any other it builds a new one, with a stack.
 */
const ABANDONED = Promise.reject(new GraphQLError("Abandoned.", { path: [], extensions: { code: "CANCELLED" } }));
ABANDONED.catch(() => {});

/**
 * Puts every object and field of a schema under its request's budget: each is charged before it is resolved, and
 * resolved in the request's time slices. Introspection is included. Its types are shared by all schemas, so they are
 * left as they were for an execution that has no Scope.
 */
export function boundExecution(schema: GraphQLSchema): void {
  for (const type of Object.values(schema.getTypeMap()).filter(isObjectType)) {
    // The executor calls this before an object's fields, and waits for it. So a long list can pause between items.
    type.isTypeOf = (_, scope) => !(scope instanceof Scope) || inSlice(scope.budget, () => true);
    for (const field of Object.values<Field>(type.getFields())) {
      // A write must be able to say how it went, whatever has become of the budget.
      if (type === schema.getMutationType() || field.name === "userErrors") continue;
      const plain = field.resolve ?? defaultFieldResolver;
      const resolve = bounded(field, isRelation(field) ? oncePerParent(plain) : plain);
      field.resolve = (parent, args, scope, info): unknown =>
        scope instanceof Scope ? resolve(parent, args, scope, info) : plain(parent, args, scope, info);
    }
  }
}

/** Never throws: graphql-js leaves the promises of a list's earlier items unhandled when a later item does. */
function bounded({ args: parameters, type }: Field, resolve: Resolver): Resolver {
  const charge = parameters.length > 0 ? VALUES.call : 0;
  const multiplies = charge > 0 || isListType(getNullableType(type));

  /** After a limit is met, a mutation's answer still gets its plain fields. */
  function spend(budget: RequestBudget, values: number): void {
    budget.addValues(values);
    if (budget.ending && (multiplies || budget.isAbandoned)) throw budget.ending;
  }

  function run(parent: unknown, args: unknown, scope: Scope, info: GraphQLResolveInfo): unknown {
    const { budget } = scope;
    try {
      spend(budget, charge);
      const result: unknown = resolve(parent, args, scope, info);
      if (result instanceof Promise) return awaited(result, budget, info);
      if (result instanceof Error) throw result;
      spend(budget, sizeOf(result, info));
      return result;
    } catch (error) {
      return failed(error, budget);
    }
  }

  /** A list is charged at once and opened last: an answer that is too large shows it by its unopened lists. */
  async function awaited(pending: Promise<unknown>, budget: RequestBudget, info: GraphQLResolveInfo): Promise<unknown> {
    try {
      const result = await budget.pacer.track(pending);
      spend(budget, sizeOf(result, info));
      return Array.isArray(result) ? later(budget, (): unknown => result) : result;
    } catch (error) {
      return failed(error, budget);
    }
  }

  return (parent, args, scope, info) => inSlice(scope.budget, () => run(parent, args, scope, info));
}

/** Runs a step at once if the request's time slice allows it, and otherwise in a later one. */
function inSlice<T>(budget: RequestBudget, step: () => T): T | Promise<T> {
  if (budget.isAbandoned) return ABANDONED;
  return budget.pacer.mayStart() ? step() : later(budget, step);
}

function later<T>(budget: RequestBudget, step: () => T): Promise<T> {
  return budget.pacer.start(() => (budget.isAbandoned ? ABANDONED : step()));
}

function failed(error: unknown, budget: RequestBudget): Promise<never> {
  budget.addValues(VALUES.error);
  if (budget.isAbandoned) return ABANDONED;
  return budget.pacer.resume(() => (budget.isAbandoned ? ABANDONED : Promise.reject(error as Error)));
}

/** A list of objects that depends on its parent alone. */
function isRelation({ args, type, resolve }: Field): boolean {
  return (
    resolve !== undefined && args.length === 0 && isListType(getNullableType(type)) && !isLeafType(getNamedType(type))
  );
}

/** A cycle meets the same parents again and again. Each one's list is read once, and from then on only counted. */
function oncePerParent(resolve: Resolver): Resolver {
  const lists = new WeakMap<object, WeakMap<object, Promise<unknown>>>();
  return (parent, args, scope, info) => {
    if (typeof parent !== "object" || parent === null || !scope.budget.isReadOnly)
      return resolve(parent, args, scope, info);
    const result: unknown = lists.get(scope)?.get(parent) ?? resolve(parent, args, scope, info);
    if (result instanceof Promise) lists.set(scope, (lists.get(scope) ?? new WeakMap()).set(parent, result));
    return result;
  };
}
