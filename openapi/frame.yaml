# What the protos cannot say. The generator adds the routes under /v1/, the services' tags and the messages.
openapi: 3.1.0
info:
  title: Taktline
  version: v1
  description: |
    Balances assembly lines. This is Taktline's gRPC API as JSON over HTTP, and the texts are the comments of its
    protos. So they write `cycle_time` where JSON has `cycleTime`, and name gRPC's code where an error has an HTTP
    status. Later releases add fields, enum values and error reasons: pass over those that you do not know.

    **JSON.** Bodies are protobuf JSON. Answers include zeros and empty lists, leave out what is unset, and never hold
    `null`. 64-bit integers are strings. A request with an unknown field or parameter is refused. It may also use the
    other spellings of protobuf JSON: `snake_case` names, `null` for unset, enums by number, and numbers as strings.
    An answer holds `"NaN"` or `"Infinity"` only where it gives back what a caller stored.

    **Events.** A failure after a stream has begun is a last event of the type `error`, with an `Error` as its data.
    Where gRPC sends an empty message or repeats one to keep a quiet stream open, HTTP has a comment line every 15 s.

    **Tracing.** The trace id of a W3C `traceparent` header goes into the log lines of the work that the call causes.
security:
  - token: []
  - {}
tags:
  - name: Files
    description: |
      A plan's files. Without a plan, the answer is 400.

      A job's files show its best answer so far. Those of a job with a `question` hold its `answer`, and it has
      no work sheets. A scenario's files start each task of its plan as early as it can, and show the rules that are then
      broken. A revision's files say whether it is approved.
  - name: Server
    description: What an operator's tools ask. None of it needs a token.
  - name: Notices
    description: What the server posts to the receivers that its operator has set up.
paths:
  /healthz:
    get:
      operationId: GetHealth
      tags: [Server]
      summary: Tells that the process is alive
      security: []
      responses:
        "200": {description: It is., content: &text {text/plain: {schema: {type: string}}}}
  /readyz:
    get:
      operationId: GetReadiness
      tags: [Server]
      summary: Tells whether the server takes work
      security: []
      responses:
        "200": {description: It does., content: *text}
        "503": {description: It is starting or stopping., content: *text}
  /metrics:
    get:
      operationId: GetMetrics
      tags: [Server]
      summary: Returns the metrics
      security: []
      responses:
        "200": {description: In the text format of Prometheus., content: *text}
  /openapi.json:
    get:
      operationId: GetDescription
      tags: [Server]
      summary: Returns this description
      security: []
      responses:
        "200": {description: That of the server's release., content: {application/json: {schema: {type: object}}}}
        "403": {$ref: "#/components/responses/Forbidden403"}
webhooks:
  notice:
    post:
      operationId: ReceiveNotice
      tags: [Notices]
      summary: A job has ended, or a revision has been approved
      description: |
        Goes to the receiver that `notify` names in `CreateJob` or `ApproveRevision`, and to those that follow the
        line. Verify it with a Standard Webhooks library, on the body's bytes as they came, before you parse it.
      security: []
      parameters:
        - name: webhook-id
          in: header
          required: true
          description: The same at each attempt. Pass over a notice whose id you have handled.
          schema: {type: string}
        - name: webhook-timestamp
          in: header
          required: true
          description: When this attempt was made, in seconds since 1970.
          schema: {type: string, pattern: "^[0-9]+$"}
        - name: webhook-signature
          in: header
          required: true
          description: >-
            For each of the receiver's secrets, `v1,` and the HMAC-SHA256 of `ID.TIMESTAMP.BODY` in base64, with
            spaces between.
          schema: {type: string}
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/Notice"}}}
      responses:
        2XX: {description: It is delivered.}
        "410": {description: The receiver does not want it. It is not sent again.}
        default: {description: "It is sent again later, up to the server's limit. No redirect is followed."}
components:
  securitySchemes:
    token:
      type: http
      scheme: bearer
      description: >-
        A token from the server's token file, which names the caller. A server without that file needs none. One that
        is set up for client certificates needs a certificate, with or without tokens.
  parameters:
    Timeout:
      name: timeoutSeconds
      in: query
      description: The call's deadline. The best answer so far comes just before it.
      schema: {type: number, format: double, exclusiveMinimum: 0, exclusiveMaximum: 1000000000}
    LastEventId:
      name: Last-Event-ID
      in: header
      description: The `id` of the last event received, from any replica. It overrides the query parameter.
      schema: {type: string}
    SolveId:
      name: Taktline-Solve-Id
      in: header
      description: Names the search, so that `StopSolve` can end it. Any text that no other of the caller's calls has.
      schema: {type: string}
  headers:
    FileName:
      description: Has a name for the file.
      required: true
      schema: {type: string}
  # Every route under /v1/ gets these, under the status that ends the name.
  responses:
    BadRequest400:
      description: >-
        `INVALID_INPUT`, with a detail whose `fieldViolations` list the problems. Or the state forbids the call:
        `PLAN_NOT_VALID`, `ALREADY_APPROVED`, `REVISION_SUPERSEDED`, `TOO_MANY_SCENARIOS`, `TOO_MANY_LINES` or
        `TOO_MANY_REVISIONS`.
      content: &error {application/json: {schema: {$ref: "#/components/schemas/Error"}}}
    Unauthenticated401:
      description: "`UNAUTHENTICATED`: no token, an unknown one, or no client certificate."
      headers:
        WWW-Authenticate: {required: true, schema: {type: string}}
      content: *error
    Forbidden403:
      description: >-
        `MISSING_RIGHT` to a shared line; or `HOST_NOT_ALLOWED` or `ORIGIN_NOT_ALLOWED`, for which see the server's
        `--http-hosts` and `--http-origins`.
      content: *error
    NotFound404:
      description: >-
        `JOB_NOT_FOUND` or `SCENARIO_NOT_FOUND`, also for another caller's; `LINE_NOT_FOUND`, `REVISION_NOT_FOUND` or
        `NO_REVISION_IN_FORCE`; or `NO_SUCH_ROUTE`, as from an older release. A wrong verb gets that with 405.
      content: *error
    Conflict409:
      description: >-
        `REQUEST_ID_REUSED`, `LINE_NAME_TAKEN`, `SCENARIO_CHANGED` for a stale `etag`, or `LINE_CHANGED` for an older
        base.
      content: *error
    TooLarge413:
      description: "`INVALID_INPUT`: the body is over 64 MiB."
      content: *error
    Busy429:
      description: "`QUEUE_FULL` or `TOO_MANY_JOBS`: there is no room."
      headers:
        Retry-After: {description: The seconds to wait before trying again., required: true, schema: {type: integer}}
      content: *error
    Failed500:
      description: >-
        `INTERNAL`, `WORKER_CRASHED`, `TOO_MUCH_WORK`, `NEWER_FORMAT` or `UNSUPPORTED_FEATURE`. If a solve had found a
        plan, a detail of the type `taktline.v1.Result` holds it.
      content: *error
    Unavailable503:
      description: >-
        `SHUTTING_DOWN` or `DATABASE_UNAVAILABLE`. Try again. The call may have taken effect, so create jobs, scenarios
        and revisions with a `requestId`.
      content: *error
    TimedOut504:
      description: "`DEADLINE_EXCEEDED`: no worker was free in time, or the body took over 300 s to arrive."
      content: *error
  schemas:
    Error:
      type: object
      description: The `google.rpc.Status` that the RPC gives.
      required: [code, message, details]
      properties:
        code: {type: integer, format: int32, description: The gRPC status code.}
        message: {type: string, description: "What went wrong, for a person."}
        details:
          type: array
          description: The first is an `ErrorInfo`, with the `reason`.
          minItems: 1
          items: {$ref: "#/components/schemas/ErrorDetail"}
    ErrorDetail:
      type: object
      description: One detail of an error. It has the fields of the message that `@type` names.
      required: ["@type"]
      additionalProperties: true
      properties:
        "@type": {type: string, description: Such as `type.googleapis.com/google.rpc.ErrorInfo`.}
