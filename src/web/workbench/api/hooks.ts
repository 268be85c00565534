import {
  keepPreviousData,
  QueryClient,
  type UseMutationResult,
  type UseQueryResult,
  useMutation,
  useQuery,
} from "@tanstack/react-query";
import type { Role } from "../../generated/graphql.js";
import { type Answer, ApiError, type Notice, type Operation, request } from "./client.js";
import { requireRole } from "./roles.js";

export const queryClient = new QueryClient({
  // The server may be on this machine, so being offline is no reason to wait.
  defaultOptions: {
    queries: { retry: false, staleTime: 30_000, networkMode: "always" },
    mutations: { networkMode: "always" },
  },
});

export interface Status {
  readonly errors: readonly Notice[];
  readonly isLoading: boolean;
  /** Absent where asking again would give the same. */
  readonly retry?: () => void;
}

/** A question to the API, and how it stands. */
export interface Query<Data> extends Status {
  readonly text: string;
  readonly variables: unknown;
  /** While `isLoading`, the answer to the question before, so that charts do not blink. */
  readonly data?: Data;
}

interface AnswerOptions<Data> {
  /** The wait before asking again, if there is need to. */
  readonly pollMs?: (data: Data) => number | false;
  /** Never opens on an answer kept from an earlier visit. */
  readonly isFresh?: boolean;
}

/** With null for its variables, the query waits. */
export function useAnswer<Data, Variables>(
  operation: Operation<Data, Variables>,
  variables: NoInfer<Variables> | null,
  { pollMs, isFresh }: AnswerOptions<Data> = {},
): Query<Data> {
  const text = operation.toString();
  const result = useQuery({
    queryKey: [text, variables],
    queryFn: ({ signal }) => request(operation, variables as Variables, signal),
    enabled: variables !== null,
    placeholderData: keepPreviousData,
    gcTime: isFresh ? 0 : undefined,
    refetchInterval: ({ state }) => (state.data && pollMs?.(state.data.data)) ?? false,
  });
  return { text, variables, data: result.data?.data, ...statusOf(result) };
}

/** The codes of faults that lie in the server's state, and not in the question. */
const TRANSIENT = ["INTERNAL_SERVER_ERROR", "TIME_LIMIT", "UNAVAILABLE"];

export function statusOf(result: UseQueryResult<Answer<unknown>>): Status {
  const { data, error, isPending, isPlaceholderData, refetch } = result;
  const errors = error ? [noticeOf(error)] : (data?.errors ?? []);
  const isTransient = error !== null || errors.some(({ code }) => TRANSIENT.includes(code));
  const retry = (): void => {
    void refetch();
    // What stopped this request has most likely stopped the view's others too.
    void queryClient.refetchQueries(
      { type: "active", predicate: ({ state }) => state.status === "error" },
      { cancelRefetch: false },
    );
  };
  return { errors, isLoading: isPending || isPlaceholderData, retry: isTransient ? retry : undefined };
}

/** A mutation that asks for a key if it lacks the role, and afterwards brings every view up to date. */
export function useChange<Data, Variables>(
  operation: Operation<Data, Variables>,
  role: Role,
): UseMutationResult<Data, Error, Variables> {
  return useMutation({
    async mutationFn(variables: Variables) {
      await requireRole(role);
      const { data } = await request(operation, variables);
      forgetAnswers();
      return data;
    },
  });
}

/** Answers that are not on show are dropped, so that no view opens on figures from before a change. */
export function forgetAnswers(): void {
  queryClient.removeQueries({ type: "inactive" });
  void queryClient.invalidateQueries();
}

function noticeOf(error: Error): Notice {
  return { code: error instanceof ApiError ? error.code : "", message: error.message };
}

/** Why a change was not made: it failed, or its input was refused. */
export function faultsOf(error: Error | null, payload?: { userErrors: readonly Notice[] }): readonly Notice[] {
  return error ? [noticeOf(error)] : (payload?.userErrors ?? []);
}
