import { expect } from 'chai';
import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { pages } from '../../support/doc-samples.js';
import { root } from '../../support/type-check.js';

const withoutCode = (text: string) => text.replace(/```.*?```|``.*?``|`.*?`/gs, '');

/** The fragment that links to each heading of a page. */
const anchorsIn = (text: string) =>
  (text.replace(/```.*?```/gs, '').match(/(?<=^#+ ).*/gm) ?? []).map(heading =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );

describe('the manual', () => {
  it('links only to files that exist', () => {
    const links = pages.flatMap(({ path, text }) =>
      [...withoutCode(text).matchAll(/\]\((?!https?:|#)([^)#]+)/g)].map(([, target = '']) =>
        join(dirname(path), target),
      ),
    );
    expect(links).to.have.length.above(20);
    expect(links.filter(link => !existsSync(join(root, link)))).to.deep.equal([]);
  });

  it('links only to headings that exist', () => {
    const headings = pages.flatMap(({ path, text }) =>
      anchorsIn(text).map(anchor => `${path}#${anchor}`),
    );
    const links = pages.flatMap(({ path, text }) =>
      [...withoutCode(text).matchAll(/\]\((?!https?:)([^)#]*)(#[^)]+)/g)].map(
        ([, page, fragment]) => `${page ? join(dirname(path), page) : path}${fragment}`,
      ),
    );
    expect(links).to.have.length.above(20);
    expect(links.filter(link => !headings.includes(link))).to.deep.equal([]);
  });

  it('lists every page in the README', () => {
    const [readme, ...others] = pages;
    const missing = others.filter(
      ({ path }) => !path.includes('/rules/') && !readme?.text.includes(`(${path})`),
    );
    expect(missing.map(({ path }) => path)).to.deep.equal([]);
  });

  it('explains every error code', () => {
    const codes = (path: string, pattern: RegExp) =>
      readFileSync(join(root, path), 'utf8').match(pattern);
    expect(codes('docs/errors.md', /(?<=^\| `)[A-Z_]+/gm)).to.have.members(
      codes('codegen/errors/error-code.ts', /(?<=\| ')[A-Z_]+/g) ?? [],
    );
  });
});
