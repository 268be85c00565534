import {
  type DocumentNode,
  GraphQLError,
  Kind,
  parse,
  type SelectionSetNode,
  type ValueNode,
  visit as visitNodes,
} from "graphql";
import { Problem } from "../common/problem.js";
import { sum } from "../numerics/arrays.js";

/** Counted with every fragment written out. */
const SHAPE_LIMITS = { depth: 20, aliases: 1000, selections: 20_000, repeats: 100, fragments: 1000, compared: 100_000 };
const MOST_TOKENS = 100_000;
/** As many as could be written into the query itself. */
const MOST_VARIABLE_VALUES = MOST_TOKENS;
/** The line of each error is found by reading the query from its start. */
const LOCATED = { characters: 500_000, lines: 10_000 };

/**
 * Refuses a document that is out of all proportion. This comes before validation, whose time grows with the square of
 * a field's repeats. Other faults are left to validation, which describes them better.
 */
export function checkShape(source: string): void {
  const document = parseWithinLimit(source);
  if (!document) return;
  const fragments = new Map(
    document.definitions
      .filter((each) => each.kind === Kind.FRAGMENT_DEFINITION)
      .map((each) => [each.name.value, each]),
  );
  check("fragments", fragments.size, "fragments");
  const unused = new Set(fragments.values());
  const inside = new Set<string>();
  const repeats = new Map<string, number>();
  let [aliases, selections, compared] = [0, 0, 0];

  function visit({ selections: members }: SelectionSetNode, path: string, depth: number): void {
    check("depth", depth, "levels of nesting");
    for (const selection of members) {
      check("selections", ++selections, "fields and fragments");
      if (selection.kind === Kind.FIELD) {
        const place = `${path}.${(selection.alias ?? selection.name).value}`;
        const times = (repeats.get(place) ?? 0) + 1;
        repeats.set(place, times);
        check("repeats", times, "repeats of one field");
        if (times > 1) compared += (times - 1) * sum(selection.arguments?.map(({ value }) => valuesIn(value)) ?? []);
        check("compared", compared, "values to compare between the arguments of repeated fields");
        if (selection.alias) check("aliases", ++aliases, "aliases");
        if (selection.selectionSet) visit(selection.selectionSet, place, depth + 1);
      } else if (selection.kind === Kind.INLINE_FRAGMENT) {
        visit(selection.selectionSet, path, depth);
      } else {
        const fragment = fragments.get(selection.name.value);
        if (!fragment || inside.has(fragment.name.value)) continue;
        unused.delete(fragment);
        check("depth", inside.add(fragment.name.value).size, "levels of nesting");
        visit(fragment.selectionSet, path, depth);
        inside.delete(fragment.name.value);
      }
    }
  }

  for (const [i, definition] of document.definitions.entries()) {
    if (definition.kind === Kind.OPERATION_DEFINITION) visit(definition.selectionSet, `${i}`, 1);
  }
  for (const [i, definition] of document.definitions.entries()) {
    if (definition.kind !== Kind.FRAGMENT_DEFINITION) continue;
    if (unused.has(definition) || fragments.get(definition.name.value) !== definition)
      visit(definition.selectionSet, `${i}`, 1);
  }
}

/** Refuses variables that would take long merely to check against their types. */
export function checkVariables(variables: unknown): void {
  const unread = [variables];
  for (let count = 0; unread.length > 0; ) {
    const value = unread.pop();
    if (typeof value !== "object" || value === null) continue;
    const members: unknown[] = Array.isArray(value) ? value : Object.values(value);
    count += members.length;
    if (count > MOST_VARIABLE_VALUES) throw tooComplex(`${MOST_VARIABLE_VALUES} values in its variables`);
    for (const member of members) unread.push(member);
  }
}

/** Errors in a very long query go without their lines and columns. They keep their paths. */
export function dropLocationsIfLong(document: DocumentNode): void {
  const { source, endToken } = document.loc ?? {};
  if (!source || !endToken || (source.body.length <= LOCATED.characters && endToken.line <= LOCATED.lines)) return;
  visitNodes(document, { enter: (node) => void Object.assign(node, { loc: undefined }) });
}

function valuesIn(value: ValueNode): number {
  if (value.kind === Kind.LIST) return 1 + sum(value.values.map(valuesIn));
  if (value.kind === Kind.OBJECT) return 1 + sum(value.fields.map((field) => valuesIn(field.value)));
  return 1;
}

function check(limit: keyof typeof SHAPE_LIMITS, count: number, what: string): void {
  if (count > SHAPE_LIMITS[limit]) throw tooComplex(`${SHAPE_LIMITS[limit]} ${what}`);
}

function parseWithinLimit(source: string): DocumentNode | null {
  // The parser keeps a token for each comment, but does not count it.
  if (source.split(/#.*/, MOST_TOKENS + 1).length > MOST_TOKENS) throw tooComplex(`${MOST_TOKENS} tokens`);
  try {
    return parse(source, { maxTokens: MOST_TOKENS, noLocation: true });
  } catch (error) {
    // The parser recurses, so nesting without end overflows the stack.
    if (error instanceof RangeError) throw tooComplex(`${SHAPE_LIMITS.depth} levels of nesting`);
    if (error instanceof GraphQLError && error.message.includes("Parsing aborted"))
      throw tooComplex(`${MOST_TOKENS} tokens`);
    return null;
  }
}

function tooComplex(limit: string): Problem {
  return new Problem("QUERY_TOO_COMPLEX", `The query has more than the limit of ${limit}.`);
}
