import type { Debugger, Runtime } from 'node:inspector';
import { handleOf, inspecting, OBJECT_GROUP, post, valueOf } from './inspector.js';

/** One of the scopes around a function, as it is now. */
export interface LiveScope {
  /** For example `Closure (main)` or `Module`. */
  readonly description: string;
  readonly object: object;
}

/** What V8 knows about a function and JavaScript cannot ask. */
export interface FunctionInternals {
  /** Absent for a native or bound function. */
  readonly position?: Debugger.Location;
  /** Innermost first, ending with the global object. */
  readonly scopes: readonly LiveScope[];
  readonly bound?: { readonly target: object; readonly self: unknown; readonly args: unknown[] };
}

interface Description extends Runtime.GetPropertiesReturnType {
  readonly privateProperties?: readonly Omit<Runtime.PropertyDescriptor, 'enumerable'>[];
}

function describe(value: object): Description {
  return post('Runtime.getProperties', {
    objectId: handleOf(value),
    ownProperties: true,
    nonIndexedPropertiesOnly: true,
  });
}

function internal({ internalProperties }: Description, name: string): unknown {
  const remote = internalProperties?.find(property => property.name === `[[${name}]]`)?.value;
  return remote && valueOf(remote);
}

/** The inspector's lists are arrays without a prototype. */
function internalList<T>(description: Description, name: string): T[] {
  return Array.from((internal(description, name) ?? []) as ArrayLike<T>);
}

export function functionInternals(fn: object): FunctionInternals {
  return inspecting(() => {
    const description = describe(fn);
    const target = internal(description, 'TargetFunction') as object | undefined;
    if (target) {
      const self = internal(description, 'BoundThis');
      return { scopes: [], bound: { target, self, args: internalList(description, 'BoundArgs') } };
    }
    return {
      position: internal(description, 'FunctionLocation') as Debugger.Location | undefined,
      scopes: internalList(description, 'Scopes'),
    };
  });
}

/** An object's private fields, accessors and methods, those of base classes first. */
export function privateMembers(value: object): [name: string, descriptor: PropertyDescriptor][] {
  return inspecting(() => {
    const description = describe(value);
    const fields = (description.privateProperties ?? []).map(({ name, value, get, set }) => {
      const descriptor = value
        ? { value: valueOf(value) }
        : { get: get && valueOf(get), set: set && valueOf(set) };
      return [name, descriptor] as [string, PropertyDescriptor];
    });
    const methods = internalList<{ name: string; value: unknown }>(description, 'PrivateMethods');
    return [
      ...fields,
      ...methods.map(({ name, value }): [string, PropertyDescriptor] => [name, { value }]),
    ];
  });
}

/** Every live object that inherits from this one. It takes a full garbage collection. */
export function instancesOf(prototype: object): object[] {
  return inspecting(() => {
    const { objects } = post<Runtime.QueryObjectsReturnType>('Runtime.queryObjects', {
      prototypeObjectId: handleOf(prototype),
      objectGroup: OBJECT_GROUP,
    });
    return valueOf(objects) as object[];
  });
}

/** The scope that declares a variable. */
export function liveScopeOf(scopes: readonly LiveScope[], name: string): LiveScope | undefined {
  return scopes.find(
    ({ object }) => name in object && (object === globalThis || Object.hasOwn(object, name)),
  );
}
