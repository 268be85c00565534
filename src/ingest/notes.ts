import { quote } from "../common/names.js";
import type { Warning } from "../common/problem.js";
import type { WarningCode } from "../common/warning-codes.js";

export interface NoteCount extends Warning {
  readonly more: number;
}

/** Warnings that may recur thousands of times: the first of each code is kept, and the rest are counted. */
export class Notes {
  private readonly seen = new Map<WarningCode, { message: string; more: number }>();

  /** One case of many. The message is worked out only for the first. */
  count(code: WarningCode, message: () => string): void {
    const known = this.seen.get(code);
    if (known) known.more++;
    else this.seen.set(code, { message: message(), more: 0 });
  }

  /** Something that holds for the whole file, however often it is met. */
  say(code: WarningCode, message: string): void {
    if (!this.seen.has(code)) this.seen.set(code, { message, more: 0 });
  }

  /** What has been noted, in a form that can pass between threads. */
  get counts(): NoteCount[] {
    return [...this.seen].map(([code, count]) => ({ code, ...count }));
  }

  /** Takes in the cases that other notes have counted. */
  add(counts: readonly NoteCount[]): void {
    for (const { code, message, more } of counts) {
      const known = this.seen.get(code);
      if (known) known.more += more + 1;
      else this.seen.set(code, { message, more });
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
    return [...this.seen].map(([code, { message, more }]) => ({
      code,
      message: `${prefix}${message}${more > 0 ? ` There ${more > 1 ? "are" : "is"} ${more} more like it.` : ""}`,
    }));
  }
}

/** Up to ten names, for a message. */
export function listed(names: readonly string[]): string {
  const shown = names.slice(0, 10).map(quote).join(", ");
  return names.length > 10 ? `${shown} and ${names.length - 10} more` : shown;
}
