import type { Pacer } from "../services/context/pacer.js";

/** An answer of up to this many values is written in one piece, in some tens of milliseconds. */
export const VALUES_AT_ONCE = 100_000;
const PIECE_LENGTH = 65_536;

/** `JSON.stringify` for an answer that is too large to be written without letting the event loop turn. */
export async function stringifyInPieces(answer: object, pacer: Pacer): Promise<string> {
  const parts = partsOf(answer);
  const nextPiece = (): string => {
    const piece: string[] = [];
    for (let length = 0; length < PIECE_LENGTH; ) {
      const { done, value } = parts.next();
      if (done) break;
      piece.push(value);
      length += value.length;
    }
    return piece.join("");
  };
  let text = "";
  for (let piece = nextPiece(); piece !== ""; piece = await pacer.resume(nextPiece)) text += piece;
  return text;
}

function* partsOf(value: unknown): Generator<string, void, void> {
  if (!isNested(value)) return yield JSON.stringify(value ?? null);
  const isList = Array.isArray(value);
  let before = isList ? "[" : "{";
  for (const [key, member] of Object.entries(value)) {
    if (member === undefined && !isList) continue;
    yield isList ? before : `${before}${JSON.stringify(key)}:`;
    yield* partsOf(member);
    before = ",";
  }
  yield isList ? "]" : "}";
}

/** Whether it holds lists or objects, and so may be of any size. */
function isNested(value: unknown): value is object {
  if (typeof value !== "object" || value === null || value instanceof Date) return false;
  return Object.values(value).some((member) => typeof member === "object" && member !== null);
}
