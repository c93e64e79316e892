import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { expect } from 'chai';
import { parse } from 'yaml';

interface Service {
  command: string[];
  ports?: string[];
  volumes?: string[];
  depends_on?: Record<string, { condition: string }>;
  healthcheck: { test: string; retries: number };
}

const read = (file: string) => readFileSync(`livy-docker/${file}`, 'utf8');
const compose = parse(read('compose.yaml'), { merge: true });
const services = Object.entries<Service>(compose.services);
const dockerfile = read('Dockerfile');

function dependenciesOf(name: string): string[] {
  const direct = Object.keys(compose.services[name].depends_on ?? {});
  return [...direct, ...direct.flatMap(dependenciesOf)];
}

describe('livy-docker, as far as it can be checked without an engine', () => {
  it('publishes ports on loopback only', () => {
    const ports = services.flatMap(([, service]) => service.ports ?? []);
    expect(ports).to.include('127.0.0.1:8998:8998');
    for (const port of ports) expect(port).to.match(/^127\.0\.0\.1:\d+:\d+$/);
    for (const [, service] of services) expect(service).not.to.have.property('network_mode');
  });

  it('gives every service a health check that a shell can parse', () => {
    for (const [name, { healthcheck }] of services) {
      expect(healthcheck.retries, name).to.be.above(0);
      expect(healthcheck.test, name).to.match(/^curl -f[^\n]*$/);
      execFileSync('sh', ['-n', '-c', healthcheck.test]);
    }
  });

  it('starts Livy only when everything else is healthy', () => {
    expect([...dependenciesOf('livy'), 'livy']).to.have.members(services.map(([name]) => name));
    for (const [, service] of services) {
      for (const { condition } of Object.values(service.depends_on ?? {})) {
        expect(condition).to.equal('service_healthy');
      }
    }
  });

  it('names only hosts that are services, each at one port', () => {
    const files = [
      'compose.yaml',
      'conf/hadoop/core-site.xml',
      'conf/spark/spark-defaults.conf',
      'conf/livy/livy.conf',
    ];
    const urls = new Set(
      files.flatMap(file => read(file).match(/(hdfs|spark):\/\/[\w-]+:\d+/g) ?? []),
    );
    expect([...urls]).to.have.members(['hdfs://namenode:8020', 'spark://spark-master:7077']);
    const driverHost = /^spark\.driver\.host (.*)$/m.exec(
      read('conf/spark/spark-defaults.conf'),
    )?.[1];
    expect(compose.services).to.include.keys(
      driverHost,
      ...[...urls].map(url => new URL(url).hostname),
    );
  });

  it('keeps HDFS on declared volumes', () => {
    const folders = read('conf/hadoop/hdfs-site.xml').match(/(?<=file:\/\/)[^<]+/g) ?? [];
    const mounts = services
      .flatMap(([, service]) => service.volumes ?? [])
      .map(it => it.split(':'));
    expect(folders).to.have.length(2);
    expect(mounts.map(([volume]) => volume)).to.have.members(Object.keys(compose.volumes));
    for (const [, target] of mounts) {
      for (const folder of folders) expect(folder).to.match(new RegExp(`^${target}/`));
    }
  });

  it('copies only files that exist, and downloads only through the checking script', () => {
    const sources = dockerfile.match(/(?<=^COPY )[^-\s]\S*/gm) ?? [];
    expect(sources.filter(source => existsSync(`livy-docker/${source}`))).to.have.length(4);
    expect(sources).to.have.length(4);
    expect(dockerfile).not.to.match(/https?:|^ADD /m);
  });

  it('has the Spark that the built-in server has', () => {
    const pinned = /^pyspark==(.*)$/m.exec(
      readFileSync('runtime/local/install/requirements.txt', 'utf8'),
    );
    expect(dockerfile).to.include(`ARG SPARK_VERSION=${pinned?.[1]}\n`);
  });
});
