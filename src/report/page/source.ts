// Lines of C or Verilog, coloured, with the values that their signals have in the present cycle.
import type { PageWave } from './data.ts';
import { element } from './dom.ts';

const KEYWORDS = new Set(
  `always always_comb always_ff always_latch assert assign assume automatic begin bind bool break case casez char class
  clocking const continue cover default disable do double else end endcase endclocking endfunction endgenerate endmodule
  endproperty endsequence enum extern false float for function generate genvar goto if iff initial inout input int
  integer localparam logic long module negedge or output parameter posedge property reg return s_eventually sequence
  short signed sizeof static struct switch template true typedef union unsigned void volatile while wire`.split(/\s+/),
);

const TOKEN =
  /(?<comment>\/\/.*|\/\*[\s\S]*?\*\/)|(?<string>"(?:\\.|[^"\\\n])*")|(?<number>\d[\w.]*(?:'\w+)?|'s?[bodh01]\w*)|(?<name>[#`$]?[A-Za-z_][\w$]*)|\s+|./g;

const MOST_VALUES = 3;

export interface Token {
  kind: string;
  text: string;
}

export function linesOf(source: string): Token[][] {
  const lines: Token[][] = [[]];
  for (const { 0: whole, groups = {} } of source.matchAll(TOKEN)) {
    const group = Object.keys(groups).find((name) => groups[name]) ?? '';
    const kind = group === 'name' && (KEYWORDS.has(whole) || /^[#`$]/.test(whole)) ? 'keyword' : group;
    for (const [k, text] of whole.split('\n').entries()) {
      if (k > 0) lines.push([]);
      lines[lines.length - 1].push({ kind, text });
    }
  }
  return lines;
}

/** The waves that a file declares, by the name that it has for each. Of several instances, the one that comes first. */
export function wavesByName(waves: PageWave[], file: number): Map<string, PageWave> {
  const own = waves.filter(({ place, relevant }) => place?.file === file && relevant);
  return new Map(own.reverse().map((wave) => [wave.name.replace(/^.*\./, ''), wave]));
}

export function valuesIn(tokens: Token[], waves: Map<string, PageWave>, textOf: (wave: PageWave) => string): string {
  const names = new Set(tokens.filter(({ kind, text }) => kind === 'name' && waves.has(text)).map(({ text }) => text));
  return [...names]
    .slice(0, MOST_VALUES)
    .map((name) => `${name}=${textOf(waves.get(name) as PageWave)}`)
    .join(' ');
}

export function sourceRow(number: number, tokens: Token[], note: string, state: string): HTMLElement {
  const code = element('span', 'code');
  for (const { kind, text } of tokens) code.append(kind && kind !== 'name' ? element('span', kind, text) : text);
  return element('div', `row ${state}`, element('span', 'gutter', String(number)), code, element('span', 'note', note));
}
