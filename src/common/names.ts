import { invalid } from "./problem.js";

const LONGEST_NAME = 200;
/** Control characters, and halves of surrogate pairs: PostgreSQL cannot hold some, and nobody can type the rest. */
const UNPRINTABLE = /[\p{Cc}\p{Cs}]/u;

export function isPrintable(text: string): boolean {
  return !UNPRINTABLE.test(text);
}

/** For text that identifies or labels something stored. `what` opens the sentence: "The scenario's name". */
export function checkName(name: string, what: string, ...field: string[]): void {
  if (name.trim() === "") throw invalid(`${what} is empty.`, ...field);
  if (name !== name.trim()) throw invalid(`${what} begins or ends with a space.`, ...field);
  checkText(name, LONGEST_NAME, what, ...field);
  if (!isPrintable(name)) throw invalid(`${what} holds a line break or a tab.`, ...field);
}

/** For free text, which may run over several lines. */
export function checkText(text: string, longest: number, what: string, ...field: string[]): void {
  if (text.length > longest) throw invalid(`${what} has ${text.length} characters; the most is ${longest}.`, ...field);
  if (!isPrintable(text.replace(/[\t\r\n]/g, ""))) throw invalid(`${what} holds a control character.`, ...field);
}

/** A user's text, short and safe enough to stand in a message. */
export function quote(text: string): string {
  return JSON.stringify(text.length > 60 ? `${text.slice(0, 57)}...` : text);
}
