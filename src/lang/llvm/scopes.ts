// A `goto` or a `case` may pass over a declaration, and Clang then marks no lifetime for the variable. It must still be
// free each time that its scope is entered, which shows in the lexical scopes of the debug information.
import type { Body } from './body.ts';
import { type BasicBlock, calleeName, type Instruction, terminatorOf } from './ir.ts';

export function hasLifetime(body: Body, { result }: Instruction): boolean {
  return body.usersOf(result).some((user) => calleeName(user).startsWith('llvm.lifetime.start'));
}

/** The `alloca`s of the user's variables that have no lifetime. Clang's own have a dot in their names, or are `retval`. */
export function unmarkedVariables(body: Body): Instruction[] {
  return body.blocks[0].instructions.filter(
    (each) =>
      each.op === 'alloca' &&
      each.args.length === 0 &&
      !/\.|^retval$/.test(each.result ?? '.') &&
      !hasLifetime(body, each),
  );
}

/** Those of `variables` that lie wholly in a scope which the jump at the end of `block` enters. */
export function variablesEntered(body: Body, block: BasicBlock, variables: Instruction[]): Instruction[] {
  const outside = variables.length > 0 ? scopesOf(body, terminatorOf(block)) : [];
  if (outside.length === 0) return [];
  const entered = body.successorsOf(block).flatMap((next) => {
    const first = next.instructions.find(({ debug }) => body.debug.locationOf(debug));
    return first ? scopesOf(body, first).filter((scope) => !outside.includes(scope)) : [];
  });
  return variables.filter(({ result }) => {
    const users = body.usersOf(result);
    return users.length > 0 && entered.some((scope) => users.every((user) => scopesOf(body, user).includes(scope)));
  });
}

function scopesOf({ debug }: Body, instruction: Instruction): string[] {
  const scopes: string[] = [];
  for (let scope = debug.node(instruction.debug).fields.scope; scope; scope = debug.node(scope).fields.scope) {
    if (debug.node(scope).kind !== 'DILexicalBlockFile') scopes.push(scope);
  }
  return scopes;
}
