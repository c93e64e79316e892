import type ts from 'typescript';
import { sourcesWith } from '../api-calls/row-properties.js';
import { sparkTypeOf } from '../api-calls/spark-type.js';
import { packageNameOf } from '../program/provenance.js';
import { createRule } from './create-rule.js';
import { listOf } from './wording.js';

const LIBRARIES =
  /^(@types\/)?(decimal\.js(-light)?|big\.js|bignumber\.js|js-big-decimal|bson|@prisma\/.*)$/;
const CLASSES = new Set(['Decimal', 'Big', 'BigNumber', 'bigDecimal', 'Decimal128']);

function isFromDecimalLibrary(type: ts.Type): boolean {
  return (type.getSymbol()?.declarations ?? []).some(
    (declaration: ts.NamedDeclaration) =>
      CLASSES.has(declaration.name?.getText() ?? '') &&
      LIBRARIES.test(packageNameOf(declaration) ?? ''),
  );
}

export const DFSP007 = createRule({
  name: 'DFSP007',
  level: 'warning',
  description: 'Warn that a decimal in a row keeps only about 15 digits',
  messages: {
    decimal:
      'These rows hold a decimal in {{properties}}. It is read as a number, which keeps about 15 ' +
      'digits. To keep them all, give a schema with `t.decimalString`.',
  },
  check: file =>
    sourcesWith(
      type => sparkTypeOf(type, file.checker) === 'decimal' || isFromDecimalLibrary(type),
      file,
    ).map(({ call, paths }) => ({
      node: call.node,
      messageId: 'decimal',
      data: { properties: listOf(paths) },
    })),
});
