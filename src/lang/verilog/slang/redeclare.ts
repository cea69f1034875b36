// Yosys lets a procedure assign to a net, and designs rely on that. Such a net is declared again as a variable.
import type { Location } from '../../../base/location.ts';
import { applyEdits, type Token, tokenize } from './mark.ts';

const STARTS = /^(wire|output)$/;
const NAME = /^([a-zA-Z_]|\\)/;

/** A declaration: what stands before its names, and each name with the token that ends its declarator. */
interface Declaration {
  head: Token[];
  declarators: { name: Token; end: Token; initialised: boolean }[];
}

/** The text with each net that is named at one of these places made a `reg`, and those nets. No line moves. */
export function withVariables(
  source: string,
  locations: Location[],
): { changed: string; nets: { name: string; location: Location }[] } {
  const lines = source.split('\n');
  const nets: { name: string; location: Location }[] = [];
  let changed = source;
  for (const location of locations) {
    const { line = 1, column = 1 } = location;
    const name = /^[\w$]+/.exec(lines[line - 1]?.slice(column - 1) ?? '')?.[0];
    const text = name && withVariable(changed, name, line);
    if (!name || !text) continue;
    changed = text;
    nets.push({ name, location });
  }
  return { changed, nets };
}

function withVariable(source: string, name: string, line: number): string | undefined {
  const tokens = tokenize(source);
  const use = tokens.findLastIndex((token) => token.line === line && token.text === name);
  const header = tokens.findLastIndex(({ text }, i) => i < use && text === 'module');
  const bodyStart = tokens.slice(header).find(({ text }) => text === ';')?.at ?? 0;
  const declarations = tokens
    .flatMap(({ text }, i) => (i > header && i < use && STARTS.test(text) && tokens[i - 1].text !== 'output' ? i : []))
    .map((start) => declarationAt(tokens, start));
  // Of `output y; wire y;` the later one says what kind it is.
  const declaration = declarations.findLast(({ declarators }) => declarators.some((each) => each.name.text === name));
  const index = declaration?.declarators.findIndex((each) => each.name.text === name) ?? -1;
  if (!declaration || declaration.declarators[index].initialised) return undefined;
  const { head, declarators } = declaration;
  if (head.some(({ text }) => text === 'reg')) return undefined;
  const words = (some: Token[]): string =>
    some.map(({ text, at }, i) => (i > 0 && /\s/.test(source[at - 1]) ? ` ${text}` : text)).join('');
  const rest = words(head.filter(({ text }) => !/^(wire|output|logic)$/.test(text)));
  const asVariable = `${head[0].text === 'output' ? 'output ' : ''}reg ${rest} `;
  const separator = head[0].at < bodyStart ? ',' : ';';
  const edits =
    index === 0
      ? head.map(({ at, text }, i) => ({ at, remove: text.length, insert: i === 0 ? asVariable : '' }))
      : [{ at: declarators[index - 1].end.at, remove: 1, insert: `${separator} ${asVariable}` }];
  if (index < declarators.length - 1)
    edits.push({ at: declarators[index].end.at, remove: 1, insert: `${separator} ${words(head)} ` });
  return applyEdits(source, edits);
}

function declarationAt(tokens: Token[], start: number): Declaration {
  const declaration: Declaration = { head: [], declarators: [] };
  let [depth, initialised] = [0, false];
  let name: number | undefined;
  for (let i = start; i < tokens.length; i++) {
    const { text } = tokens[i];
    if (depth === 0 && /^(input|output|inout)$/.test(text) && i > start) break;
    if (depth === 0 && /^[,;)]$/.test(text) && name !== undefined) {
      if (declaration.declarators.length === 0) declaration.head = tokens.slice(start, name);
      declaration.declarators.push({ name: tokens[name], end: tokens[i], initialised });
      if (text !== ',') break;
      initialised = false;
    }
    if (depth === 0 && text === '=') initialised = true;
    if (depth === 0 && !initialised && NAME.test(text)) name = i;
    depth += /^'?[([{]$/.test(text) ? 1 : /^[)\]}]$/.test(text) ? -1 : 0;
  }
  return declaration;
}
