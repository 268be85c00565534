import { type DocumentNode, GraphQLError, Kind, parse, type SelectionSetNode } from "graphql";
import { Problem } from "../common/problem.js";

/** Counted with every fragment written out. */
const SHAPE_LIMITS = { depth: 20, aliases: 1000, selections: 20_000, repeats: 100 };
const MOST_TOKENS = 100_000;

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
  const unused = new Set(fragments.values());
  const inside = new Set<string>();
  const repeats = new Map<string, number>();
  let [aliases, selections] = [0, 0];

  function visit({ selections: members }: SelectionSetNode, path: string, depth: number): void {
    check("depth", depth, "levels of nesting");
    for (const selection of members) {
      check("selections", ++selections, "fields and fragments");
      if (selection.kind === Kind.FIELD) {
        const place = `${path}.${(selection.alias ?? selection.name).value}`;
        const times = (repeats.get(place) ?? 0) + 1;
        repeats.set(place, times);
        check("repeats", times, "repeats of one field");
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

function check(limit: keyof typeof SHAPE_LIMITS, count: number, what: string): void {
  if (count > SHAPE_LIMITS[limit]) throw tooComplex(`${SHAPE_LIMITS[limit]} ${what}`);
}

function parseWithinLimit(source: string): DocumentNode | null {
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
