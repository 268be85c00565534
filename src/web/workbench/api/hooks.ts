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
  /** Absent where a retry would fail in the same way. */
  readonly retry?: () => void;
}

/** A query with its variables, status and data. */
export interface Query<Data> extends Status {
  readonly text: string;
  readonly variables: unknown;
  /** While `isLoading`, the previous variables' data, so that charts do not flicker. */
  readonly data?: Data;
}

interface AnswerOptions<Data> {
  /** The delay before the next poll, or false to stop polling. */
  readonly pollMs?: (data: Data) => number | false;
  /** Bypasses the cache on mounting, for a form that must start from current data. */
  readonly isFresh?: boolean;
}

/** Runs a query, and again whenever its variables change. While they are null it stays loading. */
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

/** The codes of errors that a retry may cure. */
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

/** Refetches the queries on show and drops the rest, so that no view opens on figures from before a change. */
export function forgetAnswers(): void {
  queryClient.removeQueries({ type: "inactive" });
  void queryClient.invalidateQueries();
}

function noticeOf(error: Error): Notice {
  return { code: error instanceof ApiError ? error.code : "", message: error.message };
}

/** A mutation's errors: that of its request, or else its `userErrors`. */
export function faultsOf(error: Error | null, payload?: { userErrors: readonly Notice[] }): readonly Notice[] {
  return error ? [noticeOf(error)] : (payload?.userErrors ?? []);
}
