import { createHash } from 'node:crypto';
import { createReadStream, statSync } from 'node:fs';
import { buffer } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { TypesparkError } from '../../codegen/errors/typespark-error.js';
import type { ActionOptions, Driver } from '../session/driver.js';
import type { ExecutorFinding, FoundNode } from '../session/payloads.js';
import { uploadInParts } from '../session/upload-in-parts.js';

/** What the executors have for running JavaScript: where they differ, the least equipped. */
export interface ExecutorReport {
  readonly platform: string;
  readonly arch: string;
  readonly python: string;
  /** Null unless both the driver and the executors can use it. */
  readonly pyarrow: string | null;
  /** `shipped` means that this process's Node is sent when a function first needs it. */
  readonly node: FoundNode | { readonly source: 'none'; readonly fix: string };
}

/** What a task must be told about the cluster that it runs on. */
export interface ExecutorSetup {
  readonly pyarrow: boolean;
  /** The uploads that make up this process's Node, if any executor needs it. */
  readonly shippedNode: readonly string[];
}

/** Node's names for what `uname -m` says, where the two differ. */
const ARCHES: Partial<Record<string, string>> = {
  x86_64: 'x64',
  amd64: 'x64',
  aarch64: 'arm64',
  ppc64le: 'ppc64',
};

export async function probeExecutors(
  driver: Driver,
  mayShip: boolean,
  options: ActionOptions,
): Promise<ExecutorReport> {
  return summarize(await probe(driver, [], options), mayShip);
}

/** Makes sure that the executors can start Node, or says what to install. */
export async function setUpExecutors(
  driver: Driver,
  mayShip: boolean,
  options: ActionOptions,
): Promise<ExecutorSetup> {
  const { node, pyarrow } = await probeExecutors(driver, mayShip, options);
  if (node.source === 'none') throw new TypesparkError('NODE_NOT_FOUND', node.fix);
  const shippedNode = node.source === 'shipped' ? await shipNode(driver, options) : [];
  return { pyarrow: pyarrow !== null, shippedNode };
}

export function summarize(
  findings: readonly [ExecutorFinding, ...ExecutorFinding[]],
  mayShip: boolean,
): ExecutorReport {
  const lacking = findings.filter(({ node }) => node.source === 'none');
  const foreign = lacking.find(finding => !canRunOurNode(finding));
  const poorest = foreign ?? lacking[0] ?? findings[0];
  const { platform, python, node } = poorest;
  const arch = archOf(poorest);
  const pyarrow = findings.every(finding => finding.pyarrow) ? poorest.pyarrow : null;
  const report = { platform, arch, python, pyarrow };

  if (node.source !== 'none') return { ...report, node };
  if (mayShip && !foreign) {
    return { ...report, node: { source: 'shipped', version: process.versions.node } };
  }
  const obstacle = foreign
    ? `is for ${process.platform}-${process.arch}, so it cannot be shipped`
    : 'is not shipped, because `autoDistribute` is off';
  const fix =
    `The executors (${platform}-${arch}) have no Node: ${node.reason}. ` +
    `This program's own Node ${obstacle}. ${node.install}`;
  return { ...report, node: { source: 'none', fix } };
}

const archOf = ({ machine }: ExecutorFinding): string => ARCHES[machine] ?? machine;

const canRunOurNode = (finding: ExecutorFinding): boolean =>
  finding.platform === process.platform && archOf(finding) === process.arch;

function probe(
  driver: Driver,
  shipped: readonly string[],
  options: ActionOptions,
): Promise<[ExecutorFinding, ...ExecutorFinding[]]> {
  return driver.call({ operation: 'executor_probe.probe', args: { shipped } }, options);
}

let binaryHash: Promise<string> | undefined;

async function shipNode(driver: Driver, options: ActionOptions): Promise<string[]> {
  const path = process.execPath;
  const parts = await uploadInParts(
    driver,
    {
      name: `typespark-node-${await (binaryHash ??= hashOf(path))}`,
      size: statSync(path).size,
      read: (start, end) => buffer(createReadStream(path, { start, end: end - 1 })),
    },
    options,
  );
  // The same OS and CPU may still lack a library that it links to. Better to hear that now.
  await probe(driver, parts, options);
  return parts;
}

async function hashOf(path: string): Promise<string> {
  const hash = createHash('sha256');
  await pipeline(createReadStream(path), hash);
  return hash.digest('hex').slice(0, 20);
}
