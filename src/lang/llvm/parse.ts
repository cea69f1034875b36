// Splits the text of a module into its globals, types and metadata. Clang prints each on a line of its own.
import { type Global, type Linkage, type Module, type Parameter, type Type, Unsupported, type Value } from './ir.ts';
import { parseBody } from './parse-body.ts';
import { parseAttributes, parseType, parseTypedValue, parseValue, skipToType } from './parse-value.ts';
import { nameOf, Scanner, unquote } from './scanner.ts';

const linkages = new Map<string, Linkage>([
  ['private', 'internal'],
  ['internal', 'internal'],
  ['appending', 'internal'],
  ['common', 'common'],
  ['weak', 'weak'],
  ['weak_odr', 'weak'],
  ['extern_weak', 'weak'],
  ['linkonce', 'weak'],
  ['linkonce_odr', 'weak'],
  ['available_externally', 'weak'],
]);

export function parseModule(text: string): Module {
  const typeTexts = new Map<string, string>();
  const types = new Map<string, Type>();
  const namedType = (name: string): Type => {
    const definition = typeTexts.get(name) ?? 'opaque';
    const type = types.get(name) ?? parseType(new Scanner(definition === 'opaque' ? '{}' : definition), module);
    types.set(name, type);
    return type;
  };
  const module: Module = {
    dataLayout: '',
    triple: '',
    globals: new Map(),
    metadata: new Map(),
    noReturn: new Set(),
    labels: [],
    namedType,
  };
  const add = (global: Global): unknown => module.globals.set(global.name, global);
  for (let start = 0, end = 0; start < text.length; start = end + 1) {
    end = text.indexOf('\n', start);
    if (end < 0) end = text.length;
    const line = text.slice(start, end);
    if (line[0] === '!') {
      const space = line.indexOf(' ');
      module.metadata.set(line.slice(0, space), line.slice(space + 3));
    } else if (line[0] === '%') {
      const split = line.lastIndexOf(' = type ');
      typeTexts.set(line.slice(0, split), line.slice(split + ' = type '.length));
    } else if (line[0] === '@') add(parseVariable(line, module));
    else if (line.startsWith('declare ')) add(parseFunction(line, undefined, module));
    else if (line.startsWith('define ')) {
      const close = text.indexOf('\n}\n', end);
      add(parseFunction(line, text.slice(end + 1, close), module));
      end = close + 2;
    } else if (/^attributes .* noreturn /.test(line)) module.noReturn.add(line.split(' ')[1]);
    else if (line.startsWith('target datalayout')) module.dataLayout = unquote(line);
    else if (line.startsWith('target triple')) module.triple = unquote(line);
  }
  return module;
}

function debugOf(line: string): string | undefined {
  const start = line.lastIndexOf('!dbg !');
  return start < 0 ? undefined : /^!dbg (!\d+)/.exec(line.slice(start))?.[1];
}

function parseVariable(line: string, module: Module): Global {
  const scanner = new Scanner(line);
  const name = nameOf(scanner.next());
  scanner.expect('=');
  const symbol = { name, module, linkage: linkages.get(scanner.token) ?? 'strong', debug: debugOf(line) };
  const external = scanner.token === 'external' || scanner.token === 'extern_weak';
  while (!['global', 'constant', 'alias', 'ifunc'].includes(scanner.token)) scanner.skip();
  const keyword = scanner.next();
  if (keyword === 'alias' || keyword === 'ifunc') {
    while (!scanner.accept(',')) scanner.skip();
    const target = scanner.rest();
    if (keyword === 'ifunc') throw new Unsupported(`the indirect function '${name}' is not supported`);
    return { ...symbol, kind: 'alias', target: () => parseTypedValue(new Scanner(target), module) };
  }
  const type = parseType(scanner, module);
  const rest = scanner.rest();
  let initial: Value | undefined;
  const parseInitial = (): Value => {
    initial ??= parseValue(new Scanner(rest), module, type);
    return initial;
  };
  return {
    ...symbol,
    kind: 'variable',
    type,
    constant: keyword === 'constant',
    align: Number(/, align (\d+)[^"]*$/.exec(rest.slice(-80))?.[1] ?? 1),
    initial: external ? undefined : parseInitial,
  };
}

function parseFunction(line: string, body: string | undefined, module: Module): Global {
  const scanner = new Scanner(line);
  scanner.next();
  const linkage = linkages.get(scanner.token) ?? 'strong';
  skipToType(scanner);
  const returns = parseType(scanner, module);
  const name = nameOf(scanner.next());
  scanner.expect('(');
  let position = 0;
  const declared = scanner.list(')', (): Parameter | undefined => {
    if (scanner.accept('...')) return undefined;
    const type = parseType(scanner, module);
    const passing = parseAttributes(scanner, module);
    const parameter = scanner.token[0] === '%' ? nameOf(scanner.next()) : String(position++);
    return { kind: 'local', type, name: parameter, ...passing };
  });
  return {
    kind: 'function',
    name,
    module,
    linkage,
    debug: debugOf(line),
    align: Number(/ align (\d+)[^)]*$/.exec(line)?.[1] ?? 1),
    returns,
    parameters: declared.filter((parameter) => parameter !== undefined),
    variadic: declared.includes(undefined),
    body: body === undefined ? undefined : () => parseBody(body, module),
  };
}
