/// <reference lib="esnext.disposable" preserve="true" />

export type { ErrorCode } from '../codegen/errors/error-code.js';
export { TypesparkError } from '../codegen/errors/typespark-error.js';
export type { ErrorSite, SourceLocation, TextRange } from '../codegen/errors/typespark-error.js';
export type { DateUnit } from '../codegen/expressions/calendar/arithmetic.js';
export type { JoinKind } from '../codegen/queries/plan/plan.js';
export type { Naming } from '../codegen/types/naming.js';
export type { STORAGE_LEVELS, StorageLevel } from './api/actions/cached-rows.js';
export type {
  CsvOptions,
  FileOptions,
  JsonOptions,
  SkippedRows,
  TextOptions,
} from './api/files/file-options.js';
export type {
  FormatOptions,
  FormatWriteOptions,
  JdbcConnection,
  JdbcOptions,
  JdbcWriteOptions,
  SparkOptions,
  TableOptions,
} from './api/files/source-options.js';
export type { Dates, OrNull } from './api/library/dates.js';
export { dates, expr, parseJson } from './api/library/index.js';
export { perTask, type PerTask } from './api/per-task.js';
export type { AsyncOptions, AsyncSelector } from './api/query/async-options.js';
export type { Cases } from './api/query/cases.js';
export type { ColumnSchema, ColumnSummary } from './api/query/columns.js';
export type { Aggregates, AllRows, Group, NullIfOptional, Subtotal } from './api/query/group.js';
export type { GroupedQuery } from './api/query/grouped-query.js';
export type { Predicate, Selector } from './api/query/lambda.js';
export type { Ordered, OrderedQuery } from './api/query/ordered-query.js';
export type { OfValues, QueryResults, WithLambda } from './api/query/query-results.js';
export type { QueryWrites } from './api/query/query-writes.js';
export type { AsOf, Key, Query } from './api/query/query.js';
export type { WindowFunctions } from './api/query/window-functions.js';
export type { WindowSpec } from './api/query/window-spec.js';
export type { Reader, Row } from './api/read/reader.js';
export { Spark } from './api/spark.js';
export type { Merge } from './api/table/merge.js';
export type { Table } from './api/table/table.js';
export { udf } from './api/udf.js';
export type { CsvWrite } from './api/write/csv-write.js';
export type { DeferredWrite } from './api/write/deferred-write.js';
export type { PendingWrite } from './api/write/pending-write.js';
export type { Write } from './api/write/write.js';
export type { BatchJob, JobState, LogOptions } from './connection/batch/batch-job.js';
export type { ConnectOptions, FindJobOptions, SubmitOptions } from './connection/index.js';
export { SparkMaster } from './connection/livy-session/spark-master.js';
export type { Broadcast } from './executors/broadcast/broadcast.js';
export type { DistributionOptions } from './executors/bundle/distribution-options.js';
export type { ForEach } from './executors/for-each/for-each.js';
export type { AccessOptions, Auth, RequestToSign } from './livy/access-options.js';
export type { ClusterOptions } from './livy/session-fields.js';
export type { PushOptions } from './rows/push/pushed-source.js';
export type { PullOptions } from './rows/results/pull.js';
export type { DateOnly } from './rows/schema/date-only.js';
export type { Decimal, Float } from './rows/schema/number-aliases.js';
export type { Infer, Schema } from './rows/schema/schema.js';
export { t } from './rows/schema/t.js';
export type { ActionOptions } from './session/driver.js';
export type { ProgressOptions } from './session/progress/create-listener.js';
export type { Listener, SparkEvent } from './session/progress/spark-event.js';
