// The codes of requests, limits and the command line, each with its meaning, by topic.

export const SERVICE_ERRORS = {
  Requests: {
    INVALID_INPUT: "An argument is out of range or does not fit the others; `field` gives its path.",
    BAD_REQUEST: "The HTTP request is malformed.",
    UNSUPPORTED_MEDIA_TYPE: "The request's content type is not one that the route takes.",
    NOT_FOUND: "There is no such population, revision, scenario, import, list, job, key or route.",
    UNAUTHENTICATED: "The request needs a key, or its key is unknown or revoked.",
    FORBIDDEN: "The key's role does not allow this.",
    NAME_TAKEN: "A scenario or cause list has that name already.",
    CONFLICT: "The scenario has a newer version than the one that the change was based on.",
    ARCHIVED: "The scenario is archived, and must be restored or copied first.",
    JOB_FINISHED: "The job has ended, and cannot be cancelled.",
  },
  "Limits and outages": {
    QUERY_TOO_COMPLEX: "The query has too many levels, aliases, fields, fragments, tokens or values in its variables.",
    TOO_COSTLY: "The request's computing cost is over the limit; ask for less, or run a job.",
    ANSWER_TOO_LARGE: "The answer would hold more values than the limit.",
    TIME_LIMIT: "The request took longer than the limit.",
    TOO_LARGE: "The request's body, or an import once unpacked, is over the limit.",
    RATE_LIMIT: "The caller has made too many requests this minute.",
    BUSY: "Too many requests are waiting for the workers, or the server is short of memory.",
    QUEUE_FULL: "Too many jobs are waiting.",
    CANCELLED: "The client has gone, or the job was cancelled.",
    JOB_CRASHED: "Every server that took the job stopped answering.",
    UNAVAILABLE: "The database does not answer, or the server is stopping; try again.",
    INTERNAL_SERVER_ERROR: "The server failed; its log says why.",
  },
  "The command line": {
    INVALID_SETTING: "An environment variable has a value that cannot be used.",
    CANNOT_LISTEN: "The host and port cannot be listened on.",
    NO_DATABASE: "The database cannot be reached or started.",
    MIGRATION_CHANGED: "A migration differs from the one that the database was given.",
    DATABASE_TOO_NEW: "The database or backup comes from a later version of Graunt.",
    DATABASE_NOT_EMPTY: "A backup is restored only into an empty database.",
    INVALID_BACKUP: "The file is not a whole backup of Graunt.",
  },
} as const;
