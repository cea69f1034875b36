// The declarations and directives of a .psl file. Macros, sequences and properties are expanded where they are used.
import { Parser } from '../expr/parse.ts';
import { type Expr, errorAt, type Source, type Span } from '../expr/syntax.ts';
import { PSL } from './grammar.ts';

export interface Unit {
  /** The module or instance that a `vunit` is bound to. */
  binding?: Span & { path: string };
  clock?: { signal: Expr; edge: 'posedge' | 'negedge' };
  statements: Statement[];
}

export interface Statement {
  kind: 'assert' | 'assume' | 'cover' | 'fairness';
  label?: string;
  /** As it was written, and with all names expanded. */
  written: Span;
  expr: Expr;
}

interface Definition {
  parameters: string[];
  body: Expr;
  /** Set for a property that nothing has mentioned yet. */
  statement?: Statement;
}

const DIRECTIVES = ['assert', 'assume', 'cover', 'fairness'] as const;
const PARAMETER_KINDS = ['boolean', 'bit', 'bitvector', 'numeric', 'const', 'sequence', 'property'];

export function parseUnits(source: Source): Unit[] {
  const parser = new Parser(source, PSL);
  const shared = new Map<string, Definition>();
  const loose: Unit = { statements: [] };
  const units = [loose];
  while (parser.peek().kind !== 'end') {
    if (['vunit', 'vprop', 'vmode'].some((word) => parser.accept(word))) units.push(parseVunit(parser, shared, loose));
    else parseItem(parser, loose, shared);
  }
  return units.map((unit) => ({
    ...unit,
    statements: unit.statements.filter((statement) => !mentioned.has(statement)),
  }));
}

/** A property that no directive and no other property mentions is asserted, as in a file of interval properties. */
const mentioned = new WeakSet<Statement>();

function parseVunit(parser: Parser, shared: Map<string, Definition>, { clock }: Unit): Unit {
  const unit: Unit = { clock, statements: [] };
  parser.word();
  if (parser.accept('(')) {
    const first = parser.peek();
    const names = [parser.word()];
    while (parser.accept('.')) names.push(parser.word());
    unit.binding = { ...parser.since(first), path: names.join('.') };
    parser.expect(')');
  }
  parser.expect('{');
  const definitions = new Map(shared);
  while (!parser.accept('}')) parseItem(parser, unit, definitions);
  return unit;
}

function parseItem(parser: Parser, unit: Unit, definitions: Map<string, Definition>): void {
  const keyword = parser.peek().text;
  if (['assign', 'property', 'sequence'].includes(keyword)) parseDefinition(parser, unit, definitions);
  else if (keyword === 'default') unit.clock = parseClock(parser);
  else unit.statements.push(parseDirective(parser, definitions));
  parser.expect(';');
}

function parseClock(parser: Parser): Unit['clock'] {
  for (const word of ['default', 'clock', '=']) parser.expect(word);
  const parenthesised = parser.accept('(');
  const edge = (['posedge', 'negedge'] as const).find((word) => parser.accept(word));
  if (!edge) throw parser.unexpected("'posedge' or 'negedge'");
  const signal = parser.expression();
  if (parenthesised) parser.expect(')');
  return { signal, edge };
}

function parseDefinition(parser: Parser, unit: Unit, definitions: Map<string, Definition>): void {
  const keyword = parser.next().text;
  const nameToken = parser.peek();
  const name = parser.word();
  if (definitions.has(name)) throw errorAt(nameToken, `'${name}' is already defined`, 'Rename one of the two.');
  const parameters = parser.accept('(') ? parseParameters(parser) : [];
  if (!parser.accept('is')) parser.expect('=');
  const written = parser.expression();
  const body = expand(written, new Map([...definitions].filter(([known]) => !parameters.includes(known))));
  const definition: Definition = { parameters, body };
  if (keyword === 'property' && parameters.length === 0) {
    definition.statement = { kind: 'assert', label: name, written: { ...written }, expr: body };
    unit.statements.push(definition.statement);
  }
  definitions.set(name, definition);
}

function parseParameters(parser: Parser): string[] {
  const parameters: string[] = [];
  do {
    while (PARAMETER_KINDS.includes(parser.peek().text)) parser.next();
    parameters.push(parser.word());
  } while (parser.accept(',') || parser.accept(';'));
  parser.expect(')');
  return parameters;
}

function parseDirective(parser: Parser, definitions: Map<string, Definition>): Statement {
  const label = parser.peek(1).text === ':' ? parser.word() : undefined;
  if (label) parser.next();
  const kind = DIRECTIVES.find((word) => parser.accept(word));
  if (!kind) throw parser.unexpected('assert, assume, cover, fairness, property, sequence, assign or default clock');
  const written = parser.expression();
  if (parser.accept('report') && !parser.next().text.startsWith('"')) throw parser.unexpected('a string');
  const named = written.kind === 'name' && definitions.get(written.name)?.statement;
  return { kind, label: label ?? (named ? named.label : undefined), written, expr: expand(written, definitions) };
}

function expand(expr: Expr, definitions: Map<string, Definition>): Expr {
  const definition = (expr.kind === 'name' || expr.kind === 'call') && definitions.get(expr.name);
  if (!definition) {
    const isExpr = (field: unknown): field is Expr => typeof field === 'object' && field !== null && 'kind' in field;
    const inside = (field: unknown): unknown =>
      Array.isArray(field) ? field.map(inside) : isExpr(field) ? expand(field, definitions) : field;
    return Object.fromEntries(Object.entries(expr).map(([key, field]) => [key, inside(field)])) as unknown as Expr;
  }
  const { parameters, body, statement } = definition;
  const args = expr.kind === 'call' ? expr.args : [];
  if (args.length !== parameters.length) throw errorAt(expr, `this takes ${parameters.length} arguments`);
  if (statement) mentioned.add(statement);
  const actuals = parameters.map((name, i): [string, Definition] => [
    name,
    { parameters: [], body: expand(args[i], definitions) },
  ]);
  return { ...(actuals.length > 0 ? expand(body, new Map(actuals)) : body), start: expr.start, end: expr.end };
}
