// Random C functions of two inputs that return a checksum of all their variables. They are free of undefined
// behaviour, and their expressions have no effects, so every compiler gives the same result.

const INTEGERS = [
  '_Bool',
  'char',
  'signed char',
  'unsigned char',
  'short',
  'unsigned short',
  'int',
  'unsigned',
  'long',
  'unsigned long',
  'long long',
  'unsigned long long',
  '__int128',
];
const LITERALS = ['0', '1', '2', '7', '-1', '255', '-128', '0x7fffffff', '0x80000000u', '0xfedcba9876543210ull'];
const LENGTH = 4;

/** `below(n)` gives a random integer under n. All names of the program start with `name`. */
export function randomProgram(below, name) {
  const pick = (items) => items[below(items.length)];
  const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
  const literal = () => (below(2) ? pick(LITERALS) : String(below(100000)));

  const fields = times(3 + below(4), (index) => {
    const type = pick(INTEGERS.slice(1, -1));
    return {
      name: `f${index}`,
      type,
      bits: below(2) ? 1 + below(/char/.test(type) ? 8 : /short/.test(type) ? 16 : 32) : 0,
    };
  });
  const [element, pointee, first, second] = times(4, () => pick(INTEGERS.slice(1)));
  const struct = `struct ${name}_s`;
  const declarations = `
${struct} { ${fields.map((f) => `${f.type} ${f.name}${f.bits ? `:${f.bits}` : ''};`).join(' ')} ${element} row[${LENGTH}]; }
  ${below(4) ? '' : '__attribute__((packed))'};
union ${name}_u { unsigned long long whole; unsigned char bytes[8]; short halves[4]; struct { int low:5; unsigned high:19; }; };
static ${struct} ${name}_g = { ${fields.map(literal).join(', ')}, { ${literal()} } };
static ${struct} ${name}_touch(${struct} s, ${first} x, ${pointee} *p) { s.${pick(fields).name} ^= x; *p |= s.row[1] & 3; return s; }`;

  const scalars = times(5, (index) => ({ name: `v${index}`, type: pick(INTEGERS) }));
  const index = (depth, count = LENGTH) => (below(2) ? below(count) : `(unsigned)${expression(depth - 1)} % ${count}`);
  const member = (owner, depth) => {
    const field = pick(fields);
    return below(4)
      ? { name: owner + field.name, type: field.type }
      : { name: `${owner}row[${index(depth)}]`, type: element };
  };
  const place = (depth) =>
    pick([
      () => pick(scalars),
      () => pick(scalars),
      () => member(pick(['s.', 'q->', `${name}_g.`, `pair[${index(depth, 2)}].`]), depth),
      () => ({
        name: pick(['*p', 'w', `cells[${index(depth)}]`, `*(cells + ${index(depth)})`, '**pp']),
        type: pointee,
      }),
      () => ({
        name: pick(['u.whole', `u.bytes[${index(depth, 8)}]`, `u.halves[${index(depth)}]`]),
        type: 'long long',
      }),
      () => ({ name: pick(['u.low', 'u.high', `((unsigned char *)cells)[${index(depth)}]`]), type: 'int' }),
    ])();

  function expression(depth) {
    const read = ({ name, type }) => `((${type})${name})`;
    if (depth <= 0) return below(4) ? read(pick(scalars)) : `(${literal()})`;
    const next = () => expression(depth - 1);
    const unsigned = pick(['unsigned', 'unsigned long']);
    return pick([
      () => read(place(depth)),
      () => read(place(depth)),
      () => `(${next()} ${pick(['&', '|', '^', '<', '<=', '>', '==', '!=', '&&', '||'])} ${next()})`,
      () => `((${unsigned})${next()} ${pick(['+', '-', '*'])} (${unsigned})${next()})`,
      () => `((short)${next()} ${pick(['+', '-', '*'])} (signed char)${next()})`,
      () => `((${pick(['short', 'int', 'unsigned'])})${next()} ${pick(['/', '%'])} ((unsigned char)${next()} + 1))`,
      () => `(${pick([`(${unsigned})${next()} <<`, `${next()} >>`])} (${next()} & 31))`,
      () => `(${pick(['~', '!', `(${pick(INTEGERS)})`, `-(${unsigned})`])}${next()})`,
      () => `(${next()} ? ${next()} : ${next()})`,
      () => `${pick(['__builtin_popcount', '__builtin_bswap32', '__builtin_ffs'])}(${next()})`,
      () => pick(['(p == &w)', '(q != &s)', '(cursor - cells)', '(cursor < cells + 2)']),
    ])();
  }

  let labels = 0;
  const block = (depth, inLoop) => `{ ${times(1 + below(3), () => statement(depth - 1, inLoop)).join('\n')} }`;
  function statement(depth, inLoop) {
    const simple = [
      ...times(4, () => () => `${place(2).name} ${pick(['=', '=', '^=', '|='])} ${expression(3)};`),
      () => `${pick(['p', '*pp'])} = ${pick(['&w', 'cursor', `&cells[${index(2)}]`])};`,
      () => `cursor = cells + ${index(2)};`,
      () => `q = ${expression(1)} ? &${pick(['s', `${name}_g`])} : pair + ${index(1, 2)};`,
      () =>
        `${pick(['s', '*q', 'pair[1]'])} = ${pick([`${name}_g`, 'pair[0]', `${name}_touch(*q, ${expression(2)}, p)`])};`,
      () => (inLoop ? `if (${expression(2)}) ${pick(['break', 'continue'])};` : ';'),
    ];
    if (depth <= 0 || below(3)) return pick(simple)();
    const id = labels++;
    return pick([
      () => `if (${expression(2)}) ${block(depth, inLoop)} else ${block(depth, inLoop)}`,
      () =>
        `for (int i${id} = 0; i${id} < ${1 + below(3)}; i${id}++) { ${second} t[1] = { i${id} }; v0 ^= t[0]; ${block(depth, true)} }`,
      () => `{ unsigned n${id} = ${expression(1)} & 1; do ${block(depth, true)} while (n${id}--); }`,
      () =>
        `switch (${expression(2)} & 3) { case 0: ${block(depth, inLoop)} case 2: ${block(depth, inLoop)} break; default: ${block(depth, inLoop)} }`,
      () => `if (${expression(2)}) goto l${id}; ${block(depth, inLoop)} l${id}:;`,
    ])();
  }

  const members = (owner) =>
    [...fields.map((field) => field.name), ...times(LENGTH, (i) => `row[${i}]`)].map((m) => `${owner}.${m}`);
  const summed = [...scalars.map((v) => v.name), 'w', '*p', 'u.whole', ...times(LENGTH, (i) => `cells[${i}]`)];
  summed.push(...['s', 'pair[0]', 'pair[1]', `${name}_g`].flatMap(members));
  return `${declarations}
unsigned long long ${name}(unsigned a, unsigned b) {
  ${scalars.map((v) => `${v.type} ${v.name} = ${pick(['a', 'b', 'a ^ b >> 3', '(int)b', literal()])};`).join(' ')}
  ${pointee} w = a, cells[${LENGTH}] = { b, ${literal()} }, *p = &w, **pp = &p, *cursor = cells;
  ${struct} s = { a }, pair[2] = { ${name}_g }, *q = &s;
  union ${name}_u u = { (unsigned long long)a << 32 | b };
  ${times(8, () => statement(2, false)).join('\n  ')}
  unsigned long long sum = 0;
  ${summed.map((each) => `sum = (sum << 7 | sum >> 57) ^ ${each};`).join(' ')}
  return sum;
}`;
}
