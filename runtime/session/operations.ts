/**
 * Everything that a Spark session can be asked to do. `python/typespark_driver/operations.py` finds
 * the function behind each name, and a test holds this table against those functions' signatures.
 */
import type { SqlProbe } from '../../codegen/expressions/translate/scope.js';
import type { CompiledChange } from '../../codegen/queries/changes/change.js';
import type { CompiledWrite } from '../../codegen/queries/compile.js';
import type { DataFrame, DriverCall, Job, PlanOperations } from '../../codegen/queries/job/job.js';
import type { SparkStruct } from '../../codegen/types/spark-schema.js';
import type {
  ExecutorFinding,
  Files,
  FileSchema,
  FormatRows,
  JdbcRows,
  Page,
  Program,
  PushedSegment,
  Sample,
  SettingValues,
  StagedBroadcast,
  StatedColumns,
  TableVersion,
} from './payloads.js';

type Names = readonly string[];
type NoArguments = Record<string, never>;

interface Keyed {
  key: string;
}

interface WriteArguments extends Pick<CompiledWrite, 'job' | 'columns'> {
  mode: 'create' | 'overwrite' | 'append';
  partition_by: Names;
  compression: string | null;
}

/** One that gives a `DataFrame` opens a view of a job. The others are for `Driver.call`. */
export interface Operations extends PlanOperations {
  'session.describe'(args: { settings: Names }): { uploads: string[]; settings: SettingValues };
  'session.versions'(args: NoArguments): { spark: string; python: string; pyarrow: string | null };
  'session.require_delta'(args: NoArguments): null;
  'session.release'(args: { calls: readonly DriverCall[] }): null;
  'uploads.remove'(args: { names: Names }): null;

  'tables.describe'(args: TableVersion): SparkStruct;
  'tables.open_table'(args: TableVersion & StatedColumns): DataFrame;
  'jdbc.describe'(args: JdbcRows): SparkStruct;
  'jdbc.read'(args: JdbcRows & StatedColumns): DataFrame;
  'formats.describe'(args: FormatRows): SparkStruct;
  'formats.read'(args: FormatRows & StatedColumns): DataFrame;
  'files.describe'(args: Files): { schema: SparkStruct; findings: object; warnings: string[] };
  'files.read'(args: Files & FileSchema & { skip: boolean }): DataFrame;
  'files.read_text'(args: Omit<Files, 'format'>): DataFrame;
  'files.bad_rows'(args: Files & FileSchema): { count: number; examples: string[] };
  'push.open_rows'(args: Keyed & { segments: readonly PushedSegment[] }): DataFrame;
  'push.forget'(args: Keyed): null;

  'queries.describe'(args: Keyed & { job: Job; is_query: boolean }): {
    schema: SparkStruct;
    ran: boolean;
  };
  'queries.open_sql'(args: { sql: string; views: Names; columns: Names }): DataFrame;
  'queries.open_command'(args: Keyed & { columns: Names }): DataFrame;
  'queries.forget_command'(args: Keyed): null;
  'queries.explain'(args: { job: Job }): string;
  'queries.execute'(args: { job: Job }): null;
  'queries.create_view'(args: { job: Job; name: string }): null;
  /** For each, its result as the only column, or why it is refused. */
  'expressions.describe'(args: {
    probes: readonly SqlProbe[];
  }): ({ schema: SparkStruct; deterministic: boolean } | string)[];

  'caches.keep'(args: Keyed & { job: Job }): null;
  'caches.checkpoint'(args: Keyed & { job: Job }): null;
  'caches.open_kept'(args: Keyed): DataFrame;
  'caches.evict'(args: Keyed): null;
  'caches.forget'(args: Keyed): null;

  'results.collect'(args: { job: Job; cursor: string }): Page;
  'results.pull'(args: { job: Job; cursor: string; batch_size: number }): Page;
  'results.next_page'(args: { cursor: string }): Page;
  'results.close'(args: { cursor: string }): null;

  'functions.step'(args: {
    program: Program;
    keep: number;
    outputs: SparkStruct;
    pyarrow: boolean;
  }): DataFrame;
  'functions.sample'(args: { job: Job; program: Program; least_rows: number }): Sample[];
  'functions.sample_all'(args: { job: Job; program: Program }): Sample[];
  'functions.for_each'(args: { job: Job; program: Program }): string[];
  'executor_probe.probe'(args: { shipped: Names }): [ExecutorFinding, ...ExecutorFinding[]];
  'broadcasts.destroy'(args: StagedBroadcast): null;

  'changes.apply'(args: CompiledChange & { name: Names }): null;
  'write_table.write'(
    args: WriteArguments & {
      name: Names;
      provider: string | null;
      buckets: { count: number; columns: Names } | null;
    },
  ): null;
  'write_jdbc.write'(
    args: Omit<WriteArguments, 'partition_by' | 'compression'> & {
      connection: string;
      table: Names;
    },
  ): null;
  'write_format.write'(
    args: WriteArguments & { name: string; path: string | null; options: string },
  ): null;
  'write_files.write'(
    args: WriteArguments & {
      path: string;
      file_format: Files['format'] | 'text';
      header: boolean;
      escape_formulas: boolean;
    },
  ): null;

  'batch.stage'(args: {
    job_id: string;
    installation: string;
    calls: readonly DriverCall[];
    files: Names;
    inherit: Names;
    directory: string | null;
  }): { script: string; folder: string };
  'batch.unstage'(args: { folder: string }): null;

  'row_types.tables_in'(args: { database: string }): string[];
  'row_types.format_of'(args: { path: string }): Files['format'] | null;
  'row_types.with_parquet_nullability'(
    args: Pick<Files, 'options'> & { path: string; schema: SparkStruct },
  ): SparkStruct;
}
