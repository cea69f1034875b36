// The C declarations through which a harness reaches a design, in the form of hw-cbmc's `--gen-interface`.
import type { Signal, System } from '../../model/system.ts';

/** A signal, an instance, or an array of either. */
interface Member {
  signal?: Signal;
  fields: Map<string, Member>;
  elements: Map<number, Member>;
}

const RESERVED = new Set(
  `alignas alignof asm auto bool break case char const constexpr continue default do double else enum extern false float
  for goto if inline int long nullptr register restrict return short signed sizeof static static_assert struct switch
  thread_local true typedef typeof typeof_unqual union unsigned void volatile while`.split(/\s+/),
);

/** The name of the field for one part of a signal's name. A keyword of C gets an underscore after it. */
export function fieldName(name: string): string {
  const plain = name.replace(/\W/g, '_').replace(/^\d/, '_$&');
  return RESERVED.has(plain) ? `${plain}_` : plain;
}

const INTEGERS: [bits: number, name: string][] = [
  [8, 'char'],
  [16, 'short'],
  [32, 'int'],
  [64, 'long long'],
];

export function writeHeader(system: System): string {
  const name = fieldName(system.name);
  const structs = new Map<string, string>();
  const top = declareStruct(treeOf(system.signals), `module_${name}`, structs);
  const guard = `MODULE_${name.toUpperCase()}_H`;
  return [
    `/* The signals of module ${name}. A harness may leave out any field. */`,
    `#ifndef ${guard}\n#define ${guard}\n`,
    ...INTEGERS.flatMap(([bits, type]) => [`typedef unsigned ${type} _u${bits};`, `typedef signed ${type} _s${bits};`]),
    '\n/* The number of clock cycles that --bound gives. */\nextern const unsigned int bound;',
    '/* Drives the inputs that have been written, and lets the logic settle. */\nvoid set_inputs(void);',
    '/* One clock edge. */\nvoid next_timeframe(void);\n',
    ...[...structs].map(([body, tag]) => `struct ${tag} {\n${body}};\n`),
    `extern ${top} ${name};\n`,
    '#endif\n',
  ].join('\n');
}

function treeOf(signals: Signal[]): Member {
  const empty = (): Member => ({ fields: new Map(), elements: new Map() });
  const below = <Key>(members: Map<Key, Member>, key: Key): Member => {
    const member = members.get(key) ?? empty();
    members.set(key, member);
    return member;
  };
  const root = empty();
  for (const signal of signals) {
    let member = root;
    for (const [step, index] of signal.name.matchAll(/\[(-?\d+)\]|[^.[]+/g)) {
      member = index ? below(member.elements, Number(index)) : below(member.fields, fieldName(step));
    }
    member.signal ??= signal;
  }
  return root;
}

/** Adds the struct to `structs`, by its body, after those that it contains. Instances that look alike share one. */
function declareStruct({ fields }: Member, tag: string, structs: Map<string, string>): string {
  const lines = [...fields].flatMap(([name, member]) => {
    const declaration = declare(member, name, `${tag}_${name}`, structs);
    return declaration ? [`  ${declaration};\n`] : [];
  });
  const body = lines.join('') || '  char no_signals;\n';
  if (!structs.has(body)) structs.set(body, [...structs.values()].includes(tag) ? `${tag}_${structs.size}` : tag);
  return `struct ${structs.get(body)}`;
}

/** Nothing for an array that C cannot express: one that does not start at 0, or whose elements differ. */
function declare(member: Member, declarator: string, tag: string, structs: Map<string, string>): string | undefined {
  const { signal, elements } = member;
  if (signal) return `${integerType(signal)} ${declarator}${signal.words ? `[${signal.words.count}]` : ''}`;
  if (elements.size === 0) return `${declareStruct(member, tag, structs)} ${declarator}`;
  const each = Array.from({ length: elements.size }, (_, index) => {
    const element = elements.get(index);
    return element && declare(element, `${declarator}[${elements.size}]`, tag, structs);
  });
  return new Set(each).size === 1 ? each[0] : undefined;
}

function integerType({ value: { width }, signed }: Signal): string {
  if (width === 1) return '_Bool';
  const [bits] = INTEGERS.find(([size]) => width <= size) ?? [];
  return bits ? `_${signed ? 's' : 'u'}${bits}` : `${signed ? 'signed' : 'unsigned'} _BitInt(${width})`;
}
