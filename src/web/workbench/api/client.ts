import type { DocumentTypeDecoration } from "@graphql-typed-document-node/core";
import { storedKey } from "../../stored-key.js";
import { BASE_PATH } from "../ui/address.js";
import { askForKey } from "./key-prompt.js";

/** The text of a query or mutation, with the types that the build generated for it. */
export type Operation<Data, Variables> = DocumentTypeDecoration<Data, Variables> & { toString(): string };

/** A warning or an error: a stable code, and a sentence for people. */
export interface Notice {
  readonly code: string;
  readonly message: string;
  /** Further cases of the same kind. */
  readonly others?: readonly string[];
}

/** A field that fails is null and has an entry in `errors`, while its siblings still answer. */
export interface Answer<Data> {
  readonly data: Data;
  readonly errors: readonly Notice[];
}

interface GraphqlError {
  readonly message: string;
  readonly extensions?: { readonly code?: string };
}

/** A request that gave no data at all. */
export class ApiError extends Error {
  constructor(
    readonly code: string,
    message: string,
  ) {
    super(message);
  }
}

/** Sends an operation, and asks for a key if the server turns out to want one. */
export async function request<Data, Variables>(
  operation: Operation<Data, Variables>,
  variables: Variables,
  signal?: AbortSignal,
): Promise<Answer<Data>> {
  const key = storedKey();
  try {
    return await send(operation, variables, key, signal);
  } catch (error) {
    if (!(error instanceof ApiError && error.code === "UNAUTHENTICATED")) throw error;
    const reason = key ? error.message : "This server shows its data only to those with a key.";
    if (key === storedKey() && !(await askForKey("READER", reason))) throw new ApiError(error.code, reason);
    return request(operation, variables, signal);
  }
}

export async function send<Data, Variables>(
  operation: Operation<Data, Variables>,
  variables: Variables,
  key: string | null,
  signal?: AbortSignal,
): Promise<Answer<Data>> {
  const json = JSON.stringify({ query: operation.toString(), variables });
  const { data, errors } = await post<{ data?: Data | null }>("/graphql", json, key, signal);
  if (!data) throw failureOf(errors);
  return { data, errors };
}

/** Posts to any route of the server. They all report errors in GraphQL's shape. */
export async function post<Body>(
  path: string,
  body: string | FormData,
  key: string | null,
  signal?: AbortSignal,
): Promise<Body & { errors: Notice[] }> {
  const headers = new Headers(key ? { authorization: `Bearer ${key}` } : {});
  if (typeof body === "string") headers.set("content-type", "application/json");
  const answer = await fetch(BASE_PATH + path, { method: "POST", headers, body, signal })
    .then((response) => response.json() as Promise<Body & { errors?: readonly GraphqlError[] }>)
    .catch(unreachable);
  return { ...answer, errors: noticesOf(answer.errors) };
}

/** Fetches an export. A plain link could not send the key. */
export async function fetchFile(path: string): Promise<Blob> {
  const key = storedKey();
  const response = await fetch(BASE_PATH + path, { headers: key ? { authorization: `Bearer ${key}` } : {} }).catch(
    unreachable,
  );
  if (response.ok) return response.blob().catch(unreachable);
  const { errors } = (await response.json().catch(unreachable)) as { errors?: readonly GraphqlError[] };
  throw failureOf(noticesOf(errors));
}

function unreachable(): never {
  throw new ApiError("UNREACHABLE", "The server did not answer. Check that it is running, and try again.");
}

function noticesOf(errors: readonly GraphqlError[] = []): Notice[] {
  return errors.map(({ message, extensions }) => ({ code: extensions?.code ?? "", message }));
}

export function failureOf([first]: readonly Notice[]): ApiError {
  return new ApiError(first?.code ?? "", first?.message ?? "The server gave no data.");
}
