// slang's tree has no source positions, but it keeps attributes. So each process and assertion gets an attribute with
// the number of its site before slang sees the text. No line moves.
//
// The tree also prints a cast just like the widening of an operand, though only the cast extends a signed value into
// an unsigned type by its sign. A unary plus inside the cast makes slang print that extension as a step of its own.
import type { Location } from '../../../base/location.ts';
import { localArgumentEdits } from '../sva/local-arguments.ts';
import { respellings } from './respell.ts';

export interface Site {
  location: Location;
  /** For an assertion, what stands between its parentheses. */
  text?: string;
}

export interface Token {
  text: string;
  at: number;
  line: number;
  inMacro: boolean;
}

export const SITE = 'bitproof_site';
export const MACRO_FILE = 'bitproof_file';
export const MACRO_LINE = 'bitproof_line';

const TOKEN = /\/\/.*|\/\*[\s\S]*?(?:\*\/|$)|`"|"(?:\\[\s\S]|[^"\\\n])*"|\\\n|\n|\\\S+|`?[\w$]+|'[({]|\S/g;

/** Splits Verilog into words and punctuation, without the comments. */
export function tokenize(source: string): Token[] {
  const tokens: Token[] = [];
  let line = 1;
  let inMacro = false;
  for (const { 0: text, index: at } of source.matchAll(TOKEN)) {
    if (text === '\n') inMacro = inMacro && source[at - 1] === '\\';
    else if (text === '`define') inMacro = true;
    if (!/^(\/[/*]|\\?\n)/.test(text)) tokens.push({ text, at, line, inMacro });
    for (let i = text.indexOf('\n'); i >= 0; i = text.indexOf('\n', i + 1)) line++;
  }
  return tokens;
}

export interface Marking {
  /** Receives the sites; a site's number is its index. Without it, none is marked. */
  sites?: Site[];
  /** Lines to leave as they are, because slang refused them once marked. */
  spared: Set<number>;
}

export interface Edit {
  at: number;
  insert: string;
  remove?: number;
}

const PROCESS = /^(always(_comb|_ff|_latch)?|initial|assign)$/;
const ASSERTION = /^(assert|assume|cover|restrict)$/;
const KEEPS_SIGN =
  /^(\d.*|signed|unsigned|void|const|string|real|shortreal|realtime|byte|shortint|int|longint|integer)$/;

export function markSource(file: string, source: string, { sites, spared }: Marking): string {
  const tokens = tokenize(source);
  const edits = [...respellings(source, tokens), ...localArgumentEdits(source, tokens)];
  let depth = 0;
  let inProperty = false;
  for (const [i, token] of tokens.entries()) {
    const { text, line, inMacro } = token;
    if (!inMacro) depth = Math.max(0, depth + nesting(text));
    if (text === 'property' && !ASSERTION.test(tokens[i - 1]?.text ?? '') && depth === 0) inProperty = true;
    if (text === 'endproperty') inProperty = false;
    if (spared.has(line)) continue;
    if (text === "'(") edits.push(...markCast(tokens, i));
    else if (sites && ASSERTION.test(text)) edits.push(...markAssertion(source, tokens, i, file, sites));
    else if (sites && PROCESS.test(text) && depth === 0 && !inProperty && !inMacro) {
      edits.push({ at: token.at, insert: siteAttribute(sites, { location: { file, line } }, false) });
    }
  }
  return applyEdits(source, edits);
}

const nesting = (text: string): number => (text === '(' || text === "'(" ? 1 : text === ')' ? -1 : 0);

/** The index of the parenthesis that closes the one at `open`. */
function closing(tokens: Token[], open: number): number | undefined {
  for (let i = open, depth = 0; i < tokens.length && tokens[i].inMacro === tokens[open].inMacro; i++) {
    depth += nesting(tokens[i].text);
    if (depth === 0) return i > open ? i : undefined;
  }
  return undefined;
}

function siteAttribute(sites: Site[], site: Site, inMacro: boolean): string {
  const use = inMacro ? `, ${MACRO_FILE} = \`__FILE__, ${MACRO_LINE} = \`__LINE__` : '';
  return ` (* ${SITE} = ${sites.push(site) - 1}${use} *) `;
}

function markCast(tokens: Token[], open: number): Edit[] {
  const close = closing(tokens, open);
  if (!close || open === 0 || KEEPS_SIGN.test(tokens[open - 1].text) || /^('?\{|")/.test(tokens[open + 1].text)) {
    return [];
  }
  return [
    { at: tokens[open].at + 2, insert: '+(' },
    { at: tokens[close].at, insert: ')' },
  ];
}

function markAssertion(source: string, tokens: Token[], keyword: number, file: string, sites: Site[]): Edit[] {
  const { at, line, inMacro, text: word } = tokens[keyword];
  if (/^(`define|`"|\.)$/.test(tokens[keyword - 1]?.text ?? '')) return [];
  let open = keyword + 1;
  while (/^(property|sequence|final|#|0)$/.test(tokens[open]?.text ?? '')) open++;
  const close = tokens[open]?.text === '(' ? closing(tokens, open) : undefined;
  const text = close && !inMacro ? textBetween(source, tokens, open, close) : undefined;
  const mark = siteAttribute(sites, { location: { file, line }, text }, inMacro);
  if (tokens[keyword - 1]?.text !== ':') return [{ at, insert: mark }];
  // An attribute goes before a label in a module but after it in a procedure. On the action it is right in both.
  if (!close || word === 'restrict') return [];
  return [{ at: tokens[close].at + 1, insert: tokens[close + 1]?.text === 'else' ? `${mark}begin end ` : mark }];
}

function textBetween(source: string, tokens: Token[], open: number, close: number): string {
  return tokens
    .slice(open + 1, close)
    .map(
      ({ text, at }, i) => (i > 0 && /[\s/]/.test(source[at - 1]) && tokens[open + i].text !== '/' ? ' ' : '') + text,
    )
    .join('');
}

export function applyEdits(source: string, edits: Edit[]): string {
  const parts: string[] = [];
  let done = 0;
  for (const { at, insert, remove = 0 } of edits.sort((a, b) => a.at - b.at || (a.remove ?? 0) - (b.remove ?? 0))) {
    parts.push(source.slice(done, at), insert);
    done = at + remove;
  }
  return parts.join('') + source.slice(done);
}
