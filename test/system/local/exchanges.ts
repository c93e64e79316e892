// What Apache Livy 0.9.0-incubating answered on Spark 3.5, in the order that it was asked.
// A pattern or a constructor stands for a value that differs from one run to the next.
import { fileForm } from '../../support/server/livy-api.js';

export interface Exchange {
  readonly about: string;
  /** `:session` and `:batch` are the latest of each, `:statement` the session's latest statement. */
  readonly request: string;
  readonly body?: unknown;
  readonly withoutCsrfHeader?: true;
  /** Statements to submit first. */
  readonly after?: readonly { code: string; kind?: string }[];
  /** The request is repeated while the reply has one of these states. */
  readonly while?: readonly string[];
  readonly status: number;
  readonly reply: unknown;
}

const NAME = `orders-${process.pid}`;
const GZIP_BYTES = (body: string) => body.startsWith('\x1f');
const ENDLESS_JOB = 'spark.range(10**12).selectExpr("sum(hash(id))").collect()';
const NO_TABLE = /^\[TABLE_OR_VIEW_NOT_FOUND\] The table or view `missing` cannot be found\./;
const TRACE_HEADING = 'Traceback (most recent call last):\n';

const app = {
  id: Number,
  appId: null,
  owner: null,
  proxyUser: null,
  appInfo: { driverLogUrl: null, sparkUiUrl: null, executorLogUrls: null },
  log: Array,
};

const sessionFields = {
  kind: 'pyspark',
  name: NAME,
  heartbeatTimeoutInSecond: 600,
  conf: { 'spark.sql.session.timeZone': 'UTC' },
};

const session = (state: string) => ({
  ...app,
  ...sessionFields,
  ...{ state, ttl: null, idleTimeout: null, queue: null, numExecutors: 0 },
  ...{ driverMemory: null, driverCores: 0, executorMemory: null, executorCores: 0 },
  ...{ archives: [], files: [], jars: [], pyFiles: [] },
});

const statement = (code: string, state: unknown, output: unknown, progress: unknown = 1) => ({
  ...{ id: Number, code, state, output, progress },
  ...{ started: Number, completed: Number },
});

const ok = (data: unknown) => ({ status: 'ok', execution_count: Number, data });
const printed = (text: string) => ok({ 'text/plain': text });
const failed = (ename: string, evalue: unknown, traceback: unknown = Array) => ({
  ...{ status: 'error', execution_count: Number },
  ...{ ename, evalue, traceback },
});

const exchange = (
  about: string,
  request: string,
  status: number,
  reply: unknown,
  more: Partial<Exchange> = {},
): Exchange => ({ about, request, status, reply, ...more });

const refusal = (about: string, body: object, reply: unknown) =>
  exchange(about, 'POST /sessions', 400, reply, { body });

const result = (about: string, code: string, output: unknown, kind?: string) =>
  exchange(about, 'GET :statement', 200, statement(code, 'available', output), {
    after: [{ code, kind }],
    while: ['waiting', 'running'],
  });

const upload = (about: string, endpoint: string, name: string, content: string) =>
  exchange(about, `POST :session/${endpoint}`, 200, GZIP_BYTES, { body: fileForm(name, content) });

const beforeAnySession = [
  exchange('names its version', 'GET /version', 200, {
    ...{ version: '0.9.0-incubating', date: /^\d{4}-\d\d-\d\dT[\d:]{8}Z$/ },
    ...{ url: '', branch: '', revision: '', user: '' },
  }),
  exchange('wants the CSRF header, and says so in HTML', 'POST /sessions', 400, /^<html>/, {
    body: { kind: 'pyspark' },
    withoutCsrfHeader: true,
  }),
  refusal(
    'refuses a field that it does not know',
    { kind: 'pyspark', colour: 'red' },
    /^Unrecognized field "colour" \(class \S+CreateInteractiveRequest\), .* \(17 known properties/,
  ),
  refusal(
    'refuses a kind that it does not know',
    { kind: 'node' },
    /^Invalid kind: node \(through/,
  ),
  refusal(
    'refuses a local file that is not allowed',
    { kind: 'pyspark', files: ['file:/srv/app/x.js'] },
    {
      msg: 'Rejected, Reason: requirement failed: Local path /srv/app/x.js cannot be added to user sessions.',
    },
  ),
  refusal('refuses a relative file', { jars: ['a.jar'] }, { msg: /Path 'a.jar' is not absolute/ }),
  refusal('refuses a time without a number', { ttl: 'abc' }, { msg: /Invalid time string: abc$/ }),
  refusal('refuses a list for a map', { conf: [1] }, /^Cannot deserialize/),
  refusal(
    'keeps the deploy mode to itself',
    { conf: { 'spark.submit.deployMode': 'cluster' } },
    { msg: /Blacklisted configuration values/ },
  ),
  exchange('has no such session', 'GET /sessions/999', 404, { msg: "Session '999' not found." }),
];

const starting = [
  exchange('creates a session', 'POST /sessions', 201, session('starting'), {
    body: sessionFields,
  }),
  exchange(
    'takes no statement until the session is ready',
    'POST :session/statements',
    500,
    'java.lang.IllegalStateException: Session is in state starting',
    { body: { code: '1' } },
  ),
  refusal(
    'keeps names unique',
    { kind: 'pyspark', name: NAME },
    { msg: /^Rejected, Reason: Duplicate session name: Some\(orders-\d+\) for session \d+$/ },
  ),
  exchange(
    'becomes idle',
    'GET :session/state',
    200,
    { id: Number, state: 'idle' },
    { while: ['starting'] },
  ),
  exchange('finds a session by its name', `GET /sessions/${NAME}`, 200, session('idle')),
  exchange('lists sessions', 'GET /sessions', 200, { from: 0, total: Number, sessions: Array }),
  exchange('pages the log', 'GET :session/log?from=0&size=2', 200, {
    ...{ id: Number, from: 0, total: Number },
    log: ['stdout: ', '\nstderr: '],
  }),
];

const statements = [
  exchange(
    'accepts a statement before it has run',
    'POST :session/statements',
    201,
    statement('print("héllo 漢 😀")', /^(waiting|running)$/, null, 0),
    { body: { code: 'print("héllo 漢 😀")', kind: 'pyspark' } },
  ),
  result(
    'adds the last value to what was printed',
    'print("héllo 漢 😀")\n1 + 1',
    printed('héllo 漢 😀\n2'),
  ),
  result('gives empty text for no output', 'x = 1', printed('')),
  result('cuts trailing space', 'print(" a \\n ")', printed(' a')),
  result(
    'returns JSON on %json',
    'v = {"a": [1, None]}\n%json v',
    ok({ 'application/json': { a: [1, null] } }),
  ),
  result('sees no magic inside a string', 's = """a\n%b\n"""\nprint(len(s))', printed('5')),
  result(
    'reports an exception in an available statement',
    'print("left over")\n1 / 0',
    failed('ZeroDivisionError', 'division by zero', [
      TRACE_HEADING,
      'ZeroDivisionError: division by zero\n',
    ]),
  ),
  result('drops what a failed statement printed', 'print("next")', printed('next')),
  result('reports bad syntax', 'x = (', failed('SyntaxError', /line 1/)),
  result('outlives sys.exit', 'import sys; sys.exit(1)', failed('SystemExit', '1')),
  result("reports Spark's errors", 'spark.table("missing")', failed('AnalysisException', NO_TABLE)),
  result(
    'puts standard error after standard output',
    'import sys\nprint("warn", file=sys.stderr)\nprint("out")',
    printed('out\nwarn'),
  ),
  result(
    'stops SQL results at 1,000 rows, with no sign',
    'select id from range(5000)',
    ok({
      'application/json': {
        schema: {
          type: 'struct',
          fields: [{ name: 'id', type: 'long', nullable: false, metadata: {} }],
        },
        data: Array.from({ length: 1000 }, (_, id) => [id]),
      },
    }),
    'sql',
  ),
  result(
    'loses NaN and fractions of a second in SQL results',
    "select double('NaN'), timestamp'2020-01-02 03:04:05.678Z', date'2020-01-02', x'01ff', 1.50",
    ok({
      'application/json': {
        schema: Object,
        data: [[null, '2020-01-02T03:04:05Z', '2020-01-02', [1, -1], 1.5]],
      },
    }),
    'sql',
  ),
  result('reports errors in SQL', 'select * from missing', failed('Error', NO_TABLE), 'sql'),
  result(
    'fails a statement that prints too much',
    'print("x" * 21000000)',
    failed(
      'com.fasterxml.jackson.core.exc.StreamConstraintsException',
      /^String length \(\d+\) exceeds the maximum length \(20000000\)$/,
      [],
    ),
  ),
  exchange(
    'refuses code that is too long',
    'POST :session/statements',
    400,
    /maximum length \(20000000\)/,
    {
      body: { code: '#'.repeat(21_000_000) },
    },
  ),
  exchange('cannot return half a surrogate pair', 'GET :statement', 500, /^<html>/, {
    after: [{ code: 'print("\\ud800|")' }],
    while: ['waiting', 'running'],
  }),
  exchange('has no such statement', 'GET :session/statements/999', 404, 'Statement not found'),
];

const cancelling = [
  exchange(
    'shows a running statement',
    'GET :statement',
    200,
    statement(ENDLESS_JOB, 'running', null, 0),
    {
      after: [{ code: ENDLESS_JOB }],
      while: ['waiting'],
    },
  ),
  exchange('accepts a cancel', 'POST :statement/cancel', 200, { msg: 'canceled' }),
  exchange(
    'ends the job of a cancelled statement',
    'GET :statement',
    200,
    statement(ENDLESS_JOB, 'cancelled', failed('Py4JJavaError', /cancelled job group \d+/)),
    { while: ['cancelling'] },
  ),
];

const uploads = [
  upload('takes a file', 'upload-file', 'a.js', '1'),
  upload('takes a module', 'upload-pyfile', 'uploaded.py', 'value = 3'),
  result(
    'imports that module on the driver and the executors',
    'import uploaded\nuploaded.value, sc.parallelize([0], 1).map(lambda _: __import__("uploaded").value).first()',
    printed('(3, 3)'),
  ),
  upload('takes other content under a used name', 'upload-file', 'a.js', '2'),
  result(
    'keeps the first content',
    'from pyspark import SparkFiles\nprint(open(SparkFiles.get("a.js")).read())',
    printed('1'),
  ),
  exchange('wants the part named file', 'POST :session/upload-file', 400, 'No file sent!', {
    body: fileForm('a.js', '1', 'other'),
  }),
];

const ending = [
  exchange(
    'forgets a statement after 100 more',
    'GET :session/statements/0',
    404,
    'Statement not found',
    {
      after: Array.from({ length: 100 }, () => ({ code: '1' })),
    },
  ),
  exchange('pages the retained statements', 'GET :session/statements?from=99&size=5', 200, {
    total_statements: 100,
    statements: [Object],
  }),
  exchange('deletes a session', 'DELETE :session', 200, { msg: 'deleted' }),
  exchange('then has no trace of it', 'GET :session/state', 404, {
    msg: /^Session '\d+' not found\.$/,
  }),
];

function batch(script: string, exitStatus: number, state: string): Exchange[] {
  const name = `nightly${exitStatus}-${process.pid}`;
  return [
    exchange(
      'creates a batch',
      'POST /batches',
      201,
      { ...app, name, state: /^(starting|running)$/ },
      {
        body: { file: script, args: [String(exitStatus), 'two words'], name },
      },
    ),
    exchange(
      `calls exit status ${exitStatus} ${state}`,
      'GET :batch/state',
      200,
      { id: Number, state },
      {
        while: ['starting', 'running'],
      },
    ),
    exchange("logs the batch's output", 'GET :batch/log?from=0&size=2', 200, {
      ...{ id: Number, from: 0, total: Number },
      log: ['stdout: ', 'two words'],
    }),
    exchange('deletes the batch', 'DELETE :batch', 200, { msg: 'deleted' }),
  ];
}

/** `script` is the URI of a program that prints its second argument and exits with its first. */
export const exchanges = (script: string): Exchange[] => [
  ...[beforeAnySession, starting, statements, cancelling, uploads, ending].flat(),
  ...batch(script, 0, 'success'),
  ...batch(script, 3, 'dead'),
];
