import { readFileSync, rmSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { runInThisContext } from 'node:vm';
import { expect } from 'chai';
import { buildSync, type BuildOptions } from 'esbuild';
import ts from 'typescript';
import { closureModule } from '../../../codegen/node-steps/module/closure-module.js';
import { TypesparkError } from '../../../codegen/errors/typespark-error.js';
import { captureLambda } from '../../../runtime/snapshot/capture-lambda.js';
import { scratchFolder } from '../../support/scratch.js';

const PROGRAM = `
interface Order { amount: number; tags: string[] }
const enum Tier { Low = 1 }
const totals = { revenue: 0 };

export const plain =
  // On a line of its own.
  (order: Order): boolean => order.amount > 10 * Tier.Low;
export const generic = <T extends Order>(order: T) => order.tags as Array<Record<'a', 1> | string>;
export const curried = (floor: number) => (order: Order) => order.amount > floor;
export const inner = curried(1);
export const commented = ({ amount, tags }: Order) => {
  // Never quoted.
  return \`\${amount}, )\` + /[)}]/.test(tags[0]!);
};
export function declared(this: void, order: Order) { return order?.amount ?? 0; }
export const { method } = { method(order: Order) { return -order.amount; } };
export const writes = (order: Order) => { totals.revenue += order.amount; };
`;

const QUOTES = {
  plain: '8   (order: Order): boolean => order.amount > 10 * Tier.Low',
  generic: "9   <T extends Order>(order: T) => order.tags as Array<Record<'a', 1> | string>",
  curried: '10   (floor: number) => (order: Order) => order.amount > floor',
  inner: '10   (order: Order) => order.amount > floor',
  commented: '12   ({ amount, tags }: Order) => { return `${amount}, )` + /[)}]/.test(tags[0]!); }',
  declared: '16   function declared(this: void, order: Order) { return order?.amount ?? 0; }',
  method: '17   method(order: Order) { return -order.amount; }',
};

/** Writes `out.js` beside `program.ts`. */
type Compiler = (folder: string) => void;

const esbuild =
  (options: BuildOptions): Compiler =>
  folder =>
    void buildSync({
      entryPoints: [join(folder, 'program.ts')],
      outfile: join(folder, 'out.js'),
      format: 'cjs',
      bundle: true,
      minify: true,
      ...options,
    });

const tsc =
  (options: ts.CompilerOptions): Compiler =>
  folder => {
    const { outputText, sourceMapText } = ts.transpileModule(PROGRAM, {
      fileName: 'program.ts',
      compilerOptions: {
        module: ts.ModuleKind.CommonJS,
        target: ts.ScriptTarget.ES2019,
        ...options,
      },
    });
    writeFileSync(join(folder, 'out.js'), outputText);
    if (sourceMapText) writeFileSync(join(folder, 'program.js.map'), sourceMapText);
  };

function compiled(compile: Compiler, meddle?: (source: string) => void) {
  const folder = scratchFolder();
  const [source, filename] = [join(folder, 'program.ts'), join(folder, 'out.js')];
  writeFileSync(source, PROGRAM);
  compile(folder);
  meddle?.(source);
  const module = { exports: {} as Record<string, () => unknown> };
  // As Vitest loads a file: behind a header, which an offset takes out of the columns.
  const header = '(module, exports) => {';
  const code = `${header}${readFileSync(filename, 'utf8')}\n}`;
  runInThisContext(code, { filename, columnOffset: -header.length })(module, module.exports);
  const lastLine = (name: string) =>
    new TypesparkError('INVALID_QUERY', '', { site: captureLambda(module.exports[name]) }).message
      .split('\n')
      .at(-1)!;
  return { source, functions: module.exports, lastLine };
}

describe('an error quotes', () => {
  const COMPILERS: Record<string, Compiler> = {
    'tsc, with a map beside': tsc({ sourceMap: true }),
    'tsc, with an inline map': tsc({ inlineSourceMap: true }),
    'tsc, with the source in the map': tsc({ inlineSourceMap: true, inlineSources: true }),
    'a minified bundle': esbuild({ sourcemap: true }),
    'a minified bundle that keeps names': esbuild({ sourcemap: 'inline', keepNames: true }),
    'a minified bundle, without the source in the map': esbuild({
      sourcemap: true,
      sourcesContent: false,
    }),
  };

  for (const [name, compile] of Object.entries(COMPILERS)) {
    it(`what the user wrote, under ${name}`, () => {
      const { source, functions, lastLine } = compiled(compile);
      expect(Object.keys(QUOTES).map(lastLine)).to.deep.equal(
        Object.values(QUOTES).map(quote => `  at ${source}:${quote}`),
      );
      expect(() => closureModule([captureLambda(functions.writes)]))
        .to.throw('This changes `totals.revenue`')
        .with.property('message')
        .that.includes(`${source}:18   totals.revenue += order.amount`);
    });
  }

  it('the right line, when the map skips the start of the function, as that of Vitest 4 does', () => {
    const { source, lastLine } = compiled(folder => {
      // Only `exports` and the parameter are mapped, to 1:1 and 8:4.
      const map = { version: 3, sources: ['program.ts'], names: [], mappings: 'AAAA,iBAOG' };
      writeFileSync(join(folder, 'out.map'), JSON.stringify(map));
      const code = 'exports.plain = (o) => o.amount > 10\n//# sourceMappingURL=out.map';
      writeFileSync(join(folder, 'out.js'), code);
    });
    expect(lastLine('plain')).to.equal(`  at ${source}:${QUOTES.plain}`);
  });

  it('the source in the map, when the file is gone', () => {
    const { lastLine } = compiled(esbuild({ sourcemap: true }), rmSync);
    expect(lastLine('inner')).to.include(QUOTES.inner);
  });

  const rewrite = (text: string, secondsLater: number) => (source: string) => {
    writeFileSync(source, text);
    const time = Date.now() / 1000 + secondsLater;
    utimesSync(source, time, time);
  };
  const MISFITS: Record<string, (source: string) => void> = {
    'is gone': rmSync,
    'was edited after it was compiled': rewrite(PROGRAM.replace('> floor', '< floor'), 60),
    'has another function there': rewrite(PROGRAM.replace('amount > floor', 'weight > floor'), -60),
    'has no function there': rewrite(`\n\n\n${PROGRAM}`.replace(/.*Tier.Low;/, '0;'), -60),
    'is in another language': rewrite(`<script>${PROGRAM}</script>`, -60),
  };
  for (const [name, meddle] of Object.entries(MISFITS)) {
    it(`the compiled text, when the source ${name}`, () => {
      const { lastLine } = compiled(tsc({ sourceMap: true }), meddle);
      expect(lastLine('inner')).to.match(/ {3}\(order\) => order.amount > floor$/);
    });
  }

  it('the compiled text, when there is no map', () => {
    const { lastLine } = compiled(tsc({}));
    expect(lastLine('inner')).to.match(/out\.js:\d+ {3}\(order\) => order.amount > floor$/);
  });
});
