import { quote } from "../common/names.js";
import type { Warning } from "../common/problem.js";
import type { WarningCode } from "../common/warning-codes.js";

/** The first cases of one code, and how many there are in all. */
export interface NoteCount {
  readonly code: WarningCode;
  readonly messages: string[];
  cases: number;
}

const MOST_KEPT = 101;

/** Warnings that may recur thousands of times: the first few of each code are kept, and the rest are counted. */
export class Notes {
  private readonly seen = new Map<WarningCode, NoteCount>();

  /** One case of many. The message is worked out only if it is kept. */
  count(code: WarningCode, message: () => string): void {
    const known = this.of(code);
    if (known.cases++ < MOST_KEPT) known.messages.push(message());
  }

  /** Something that holds for the whole file, however often it is met. */
  say(code: WarningCode, message: string): void {
    if (!this.seen.has(code)) this.count(code, () => message);
  }

  /** What has been noted, in a form that can pass between threads. */
  get counts(): NoteCount[] {
    return [...this.seen.values()];
  }

  /** Takes in the cases that other notes have counted. */
  add(counts: readonly NoteCount[]): void {
    for (const { code, messages, cases } of counts) {
      const known = this.of(code);
      known.messages.push(...messages.slice(0, MOST_KEPT - known.messages.length));
      known.cases += cases;
    }
  }

  /** Gives a function that forgets the codes that have come since. */
  checkpoint(): () => void {
    const { size } = this.seen;
    return () => {
      for (const code of [...this.seen.keys()].slice(size)) this.seen.delete(code);
    };
  }

  warnings(prefix = ""): Warning[] {
    return this.counts.map(({ code, messages: [first, ...others], cases }) => {
      if (cases === 1) return { code, message: prefix + first };
      return {
        code,
        message: `${prefix}${first} There ${cases > 2 ? "are" : "is"} ${cases - 1} more like it.`,
        others,
      };
    });
  }

  private of(code: WarningCode): NoteCount {
    const known = this.seen.get(code) ?? { code, messages: [], cases: 0 };
    this.seen.set(code, known);
    return known;
  }
}

/** A count to two decimals, for a message. */
export function rounded(count: number): number {
  return Number(count.toFixed(2));
}

/** Up to ten names, for a message. */
export function listed(names: readonly string[]): string {
  const shown = names.slice(0, 10).map(quote).join(", ");
  return names.length > 10 ? `${shown} and ${names.length - 10} more` : shown;
}
