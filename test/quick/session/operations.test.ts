import { expect } from 'chai';
import ts from 'typescript';
import { runDriverPython } from '../../support/python-tools.js';

const TABLE = 'runtime/session/operations.ts';

/** The JSON types of what each operation in the table takes and gives. */
function readTable(): Record<string, unknown> {
  const program = ts.createProgram([TABLE], {
    strict: true,
    module: ts.ModuleKind.NodeNext,
    types: [],
  });
  const checker = program.getTypeChecker();
  const kindOf = (type: ts.Type): string | [] => {
    if (type.flags & ts.TypeFlags.Undefined) return [];
    if (type.symbol?.name === 'DataFrame') return 'DataFrame';
    if (checker.isArrayLikeType(type)) return 'array';
    const isObject = type.flags & (ts.TypeFlags.Object | ts.TypeFlags.NonPrimitive);
    return isObject ? 'object' : checker.typeToString(checker.getBaseTypeOfLiteralType(type));
  };
  const kindsOf = (type: ts.Type) =>
    [...new Set((type.isUnion() ? type.types : [type]).flatMap(kindOf))].sort();

  const table = program
    .getSourceFile(TABLE)!
    .statements.filter(ts.isInterfaceDeclaration)
    .find(({ name }) => name.text === 'Operations')!;
  const entries = checker
    .getTypeAtLocation(table)
    .getProperties()
    .map(operation => {
      const [signature] = checker.getTypeOfSymbol(operation).getCallSignatures();
      const args = checker.getTypeOfSymbol(signature.parameters[0]).getProperties();
      const takes = args.map(arg => [
        arg.flags & ts.SymbolFlags.Optional ? `${arg.name}?` : arg.name,
        kindsOf(checker.getTypeOfSymbol(arg)),
      ]);
      const gives = kindsOf(signature.getReturnType());
      return [operation.name, { takes: Object.fromEntries(takes), gives }];
    });
  return Object.fromEntries(entries);
}

describe('the table of operations', () => {
  it('has the names and types of the Python functions behind it', async () => {
    const table = readTable();
    expect(Object.keys(table)).to.include.members(['results.collect', 'plans.cut']);
    const printed = await runDriverPython(
      'test/quick/session/signatures.py',
      ...Object.keys(table),
    );
    expect(JSON.parse(printed)).to.deep.equal(table);
  });
});
