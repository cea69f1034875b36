// Changes to the text that let slang take what other tools take, and mean by it what the standard means.
import type { Edit, Token } from './mark.ts';

/** The function that stands for `$global_clock` where no clocking block defines it. */
export const GLOBAL_CLOCK = '$bitproof_step';

export function respellings(source: string, tokens: Token[]): Edit[] {
  return [...formalDialect(tokens), ...trailingCommas(tokens), ...portBits(tokens), ...corrections(source, tokens)];
}

/** Puts what SymbiYosys adds to the language into standard words. */
function formalDialect(tokens: Token[]): Edit[] {
  const declaresGlobalClock = tokens.some(({ text }, i) => text === 'global' && tokens[i + 1]?.text === 'clocking');
  const edits: Edit[] = [];
  const replace = ({ at, text }: Token, insert: string): number => edits.push({ at, insert, remove: text.length });
  let inClass = false;
  for (const [i, token] of tokens.entries()) {
    const { text } = token;
    if (text === 'class' || text === 'checker') inClass = true;
    if (text === 'endclass' || text === 'endchecker') inClass = false;
    if (text === '$global_clock' && !declaresGlobalClock) replace(token, `posedge ${GLOBAL_CLOCK}`);
    if (text === 'restrict' && tokens[i + 1]?.text === '(') replace(token, 'assume');
    if (text !== 'rand' || inClass) continue;
    const [before, after] = [tokens[i - 1], tokens[i + 1]];
    const constant = [before, after].find((each) => each?.text === 'const');
    if (!/^(const|reg|logic|bit)$/.test(after?.text ?? '')) continue;
    replace(token, constant ? '(* anyconst *)' : '(* anyseq *)');
    if (constant) replace(constant, '');
  }
  return edits;
}

/** Stands in for `$rtoi`, which this build of slang gets wrong below zero. */
export const TRUNCATE = { name: 'bitproof_rtoi', body: "integer'((x) < 0 ? $ceil(x) : $floor(x))" };

/** Respells what slang would evaluate against the standard. */
function corrections(source: string, tokens: Token[]): Edit[] {
  return tokens.flatMap(({ text, at }, i) => {
    if (text === '$rtoi') return [{ at, insert: `\`${TRUNCATE.name}`, remove: text.length }];
    const sized = /\w/.test(source[at - 1] ?? '') || /^[\d`]/.test(tokens[i - 1]?.text ?? '');
    if (text !== "'" || sized) return [];
    // An unsized literal that starts with X or Z extends it to the width of its context (IEEE 1800, 5.7.1).
    const [literal, base, digit, zeros] = /^'([bodh])([xz])\2*(0*)(?![\w?])/i.exec(source.slice(at, at + 80)) ?? [];
    if (!literal) return [];
    const distance = zeros.length * ({ o: 3, h: 4 }[base.toLowerCase()] ?? 1);
    return [{ at, insert: `(1'b1 ? '${digit} << ${distance} : 32'b0)`, remove: literal.length }];
  });
}

/** Yosys allows a comma at the end of a module's ports or parameters, and of a list of named connections. */
function trailingCommas(tokens: Token[]): Edit[] {
  const edits: Edit[] = [];
  const named: boolean[] = [];
  let inHeader = false;
  for (const [i, { text, at }] of tokens.entries()) {
    if (text === 'module' || text === ';') inHeader = text === 'module';
    if (text === '(' || text === "'(") named.push(tokens[i + 1]?.text === '.');
    if (text === ')') named.pop();
    const last = text === ',' && tokens[i + 1]?.text === ')';
    if (last && (named.at(-1) || (inHeader && named.length === 1))) edits.push({ at, insert: ' ', remove: 1 });
  }
  return edits;
}

/** slang tells which bits a port such as `.p(a[2])` stands for only if they are a range, so it becomes `.p(a[2:2])`. */
function portBits(tokens: Token[]): Edit[] {
  let inHeader = false;
  return tokens.flatMap(({ text }, i) => {
    if (/^(module|;|input|output|inout|ref|parameter|#)$/.test(text)) inHeader = text === 'module';
    // Two words in a row are a type and a name, and then brackets hold a dimension.
    if (inHeader && i > 1 && /^\w+ \w+$/.test(`${tokens[i - 1].text} ${text}`))
      inHeader = tokens[i - 1].text === 'module';
    if (!inHeader || text !== '[') return [];
    const [before, , , index, close, after] = tokens.slice(i - 2, i + 4);
    const isBit = /^[({,]$/.test(before.text) && close?.text === ']' && /^[)},]$/.test(after?.text ?? '');
    return isBit ? [{ at: close.at, insert: `:${index.text}` }] : [];
  });
}

/** The text with the `reg` or `wire` declaration of the port `name`, which stands in `line`, given the port's range. */
export function withPortRange(text: string, name: string, line: number): string {
  const upToPort = text.split('\n', line).join('\n');
  const start = [...upToPort.matchAll(/\bmodule\s+\w+\s*[#(;]/g)].at(-1)?.index ?? 0;
  const range = [...upToPort.matchAll(/\b(?:input|output|inout)\b[\w\s]*(\[[^\];]*\])([\w\s,]*)/g)].findLast((port) =>
    port[2].split(/\W+/).includes(name),
  )?.[1];
  for (const match of text
    .slice(start)
    .matchAll(/\bendmodule\b|\b((?:reg|wire|logic)(?:\s+signed)?)\s*(\[[^\];]*\]|\s)([\w\s,]+);/g)) {
    const [whole, kind, own, list] = match;
    if (!range || !list) break;
    const names: string[] = list.match(/\w+/g) ?? [];
    if (!names.includes(name)) continue;
    const others = names.filter((each) => each !== name);
    const declarations = `${kind} ${range} ${name}; ${others.length > 0 ? `${kind} ${own} ${others.join(', ')};` : ''}`;
    const at = start + match.index;
    return (
      text.slice(0, at) +
      declarations.replaceAll('\n', ' ') +
      whole.replace(/[^\n]/g, '') +
      text.slice(at + whole.length)
    );
  }
  return text;
}
