import type { AnyNode } from 'acorn';
import type { Debugger } from 'node:inspector';
import { isWritten } from '../../../codegen/analysis/role.js';
import { memoize } from '../../../codegen/support/memoize.js';
import { childrenOf } from '../../../codegen/syntax/children.js';
import { withoutCompilerNoise } from '../../../codegen/syntax/compiler-noise.js';
import { namesDeclaredBy, variablesDeclaredBy } from '../../../codegen/syntax/declared-names.js';
import { parseProgram } from '../../../codegen/syntax/program-syntax.js';
import { memberName, propertyName } from '../../../codegen/syntax/property-name.js';

/** One of the user's modules, as Node ran it. */
export class UserModule {
  /** The block that is its top level. */
  readonly top: AnyNode;

  /** The source with compiler noise blanked, which is what the nodes are of. */
  readonly #text: string;
  readonly #parents = new Map<AnyNode, AnyNode>();
  #assignments: Map<AnyNode | undefined, AnyNode[]> | undefined;

  constructor(
    readonly file: string,
    readonly source: string,
    readonly scriptId: string | undefined,
  ) {
    const asRun = parseProgram(source);
    this.#text = withoutCompilerNoise(source, asRun);
    const program = this.#text === source ? asRun : parseProgram(this.#text);
    const pending: AnyNode[] = [program];
    for (const parent of pending) {
      for (const child of childrenOf(parent)) {
        if (!this.#parents.has(child)) pending.push(child);
        this.#parents.set(child, parent);
      }
    }
    const wrapper = source.includes('__filename=') ? wrappedBody(program.body.at(-1)) : undefined;
    this.top = wrapper ?? program;
  }

  nodes(): AnyNode[] {
    return [...this.#parents.keys()];
  }

  textOf({ start, end }: AnyNode): string {
    return this.#text.slice(start, end);
  }

  parentOf(node: AnyNode): AnyNode | undefined {
    return this.#parents.get(node);
  }

  /** The nodes around one, innermost first. */
  ancestorsOf(node: AnyNode): AnyNode[] {
    const ancestors = [];
    for (let next = this.parentOf(node); next; next = this.parentOf(next)) ancestors.push(next);
    return ancestors;
  }

  /**
   * The smallest pieces of a block that can run by themselves: each declared variable, each imported
   * name, each expression between commas, and any other statement whole.
   */
  readonly unitsOf = memoize((block: AnyNode): readonly AnyNode[] =>
    block.type === 'Program' || block.type === 'BlockStatement' ? block.body.flatMap(unitsIn) : [],
  );

  isInFunction(node: AnyNode): boolean {
    const ancestors = this.ancestorsOf(node);
    return ancestors
      .slice(0, ancestors.indexOf(this.top))
      .some(({ type }) => /Function|Class/.test(type));
  }

  blockOf(node: AnyNode): AnyNode {
    return this.ancestorsOf(node).find(({ type }) => type === 'BlockStatement') ?? this.top;
  }

  /**
   * The unit that declares a variable, as seen from a node. For a parameter or the like it is the
   * node that has it in scope, and for a global it is nothing.
   */
  declarationOf(name: string, from: AnyNode): AnyNode | undefined {
    for (const scope of [...this.ancestorsOf(from), this.top]) {
      const unit = this.unitsOf(scope).find(candidate =>
        variablesDeclaredBy(candidate).includes(name),
      );
      if (unit) return unit;
      const isOwnName =
        scope.type.endsWith('Declaration') && variablesDeclaredBy(scope).includes(name);
      if (!isOwnName && namesDeclaredBy(scope).includes(name)) return scope;
    }
    return undefined;
  }

  /** The places, after its declaration, where a variable is given another value. */
  assignmentsTo(name: string, declaration: AnyNode): AnyNode[] {
    this.#assignments ??= this.#findAssignments();
    const all = this.#assignments.get(declaration) ?? [];
    return all.filter(node => node.type === 'Identifier' && node.name === name);
  }

  /** The function that V8 places at a position. */
  functionAt({ lineNumber, columnNumber = 0 }: Debugger.Location): AnyNode | undefined {
    const above = this.source.split(/(?<=\r\n|\r(?!\n)|[\n\u2028\u2029])/, lineNumber);
    const offset = above.join('').length + columnNumber;
    return this.nodes().findLast(
      ({ type, start, end }) => /Function|^Class[DE]/.test(type) && start <= offset && offset < end,
    );
  }

  /** The name under which the value of an expression is kept, if it is kept under one. */
  nameGivenTo(node: AnyNode): string | undefined {
    const parent = this.parentOf(node);
    if (!parent) return undefined;
    const target = 'id' in parent ? parent.id : 'key' in parent ? parent.key : undefined;
    const named = parent.type === 'AssignmentExpression' ? parent.left : target;
    if (!named || named === node) return undefined;
    if (named.type === 'Literal') return String(named.value);
    return propertyName(named, false) ?? memberName(named);
  }

  #findAssignments(): Map<AnyNode | undefined, AnyNode[]> {
    const found = new Map<AnyNode | undefined, AnyNode[]>();
    for (const node of this.#parents.keys()) {
      if (node.type !== 'Identifier') continue;
      const ancestors = this.ancestorsOf(node);
      if (!isWritten(node, ancestors)) continue;
      const declaration = this.declarationOf(node.name, node);
      const isDeclaring =
        declaration?.type === 'VariableDeclarator' && ancestors.includes(declaration);
      if (!isDeclaring) found.set(declaration, [...(found.get(declaration) ?? []), node]);
    }
    return found;
  }
}

function unitsIn(node: AnyNode): AnyNode[] {
  switch (node.type) {
    case 'ImportDeclaration':
      return node.specifiers;
    case 'VariableDeclaration':
      return node.declarations;
    case 'ExportAllDeclaration':
      return [];
    case 'ExportNamedDeclaration':
    case 'ExportDefaultDeclaration':
      return node.declaration ? unitsIn(node.declaration) : [];
    case 'ExpressionStatement':
      return unitsIn(node.expression);
    case 'SequenceExpression':
      return node.expressions.flatMap(unitsIn);
    default:
      return [node];
  }
}

/** tsx puts a CommonJS module into `(() => { … })()`. */
function wrappedBody(statement: AnyNode | undefined): AnyNode | undefined {
  const call = statement?.type === 'ExpressionStatement' ? statement.expression : undefined;
  const fn = call?.type === 'CallExpression' ? call.callee : undefined;
  return fn?.type === 'ArrowFunctionExpression' ? fn.body : undefined;
}
