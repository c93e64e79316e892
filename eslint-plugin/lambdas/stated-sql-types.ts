import type { TypeOfSql } from '../../codegen/queries/inspect-lambda.js';
import { slotOfType } from '../api-calls/slot-of-type.js';
import { findAll, piecesOf, wrapped } from '../program/nodes.js';
import ts from '../program/typescript.cjs';
import type { AnalyzedLambda } from './analyzed-lambda.js';

/** With no Spark to ask, an `expr<T>` is taken to give a `T`. The longest text that fits says which. */
export function statedSqlTypes({ snapshot, file }: AnalyzedLambda): TypeOfSql {
  return (sql, fn) => {
    const code = snapshot.graph.definitionOf(fn)?.node;
    const [found] = (code ? findAll(code, ts.isTaggedTemplateExpression) : [])
      .filter(({ template }) => piecesOf(template).every(piece => sql.includes(piece.trim())))
      .sort((a, b) => lengthOf(b) - lengthOf(a));
    const stated = found && slotOfType(file.checker.getTypeAtLocation(wrapped(found)), file).type;
    return stated?.kind === 'opaque' ? undefined : stated;
  };
}

const lengthOf = ({ template }: ts.TaggedTemplateExpression): number =>
  piecesOf(template).join('').length;
