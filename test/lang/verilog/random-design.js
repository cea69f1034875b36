// Seeded random designs. What can be X, such as a quotient or a read out of range, feeds only an output of its own.
const WIDTHS = [1, 2, 3, 4, 5, 8, 8, 13, 16, 32, 33, 70];
const BINARY = '+ - * & | ^ ~^ + - == != < <= > >= && || << >> >>> <<<'.split(' ');
const UNARY = '- ~ ! & | ^ ~& ~| ~^ +'.split(' ');

export function randomDesign(random, { clocks, size }) {
  const { below, pick, value } = random;
  const lines = [];
  let count = 0;

  const shape = () => {
    const [width, low] = [pick(WIDTHS), pick([0, 0, 0, 3, -2])];
    const [left, right] = below(5) ? [low + width - 1, low] : [low, low + width - 1];
    const signed = below(3) === 0;
    return { name: `s${count++}`, width, low, left, right, type: `${signed ? 'signed ' : ''}[${left}:${right}]` };
  };
  const number = (width = pick(WIDTHS)) => `${width}'${below(3) ? '' : 's'}h${value(width).toString(16)}`;
  const part = ({ name, width, low, left, right }) => {
    const ends = [low + below(width), low + below(width)].sort((a, b) => (left < right ? a - b : b - a));
    return `${name}[${ends.join(':')}]`;
  };
  const expression = (pool, depth) => {
    const inner = () => expression(pool, depth - 1 - below(2));
    if (depth <= 0)
      return pick([() => number(), () => part(pick(pool)), () => pick(pool).name, () => pick(pool).name])();
    const binary = () => `(${inner()} ${pick(BINARY)} ${inner()})`;
    return pick([
      binary,
      binary,
      binary,
      () => `(${pick(UNARY)}(${inner()}))`,
      () => `(${inner()} ? ${inner()} : ${inner()})`,
      () => `{${inner()}, ${inner()}}`,
      () => `{${1 + below(3)}{${inner()}}}`,
      () => `${pick(['$signed', '$unsigned'])}(${inner()})`,
      () => `(${inner()} ${pick(['<<', '>>', '>>>'])} ${pick(['n', 'm'])})`,
      () => `mix(${inner()}, ${inner()})`,
    ])();
  };
  const index = () => pick(['n', 'm', "(m + 6'sd2)", "(n * 32'd4)"]);
  const moving = ({ name, width }) =>
    below(2) ? `${name}[${index()}]` : `${name}[${index()} ${pick(['+:', '-:'])} ${1 + below(Math.min(width, 6))}]`;

  const statement = (pool, targets, operators, depth) => {
    const inner = () => statement(pool, targets, operators, depth - 1);
    const assign = () => {
      const [target, other] = [pick(targets), pick(targets)];
      const both = target === other ? target.name : `{${target.name}, ${other.name}}`;
      return `${pick([target.name, target.name, part(target), moving(target), both])} ${operators} ${expression(pool, 2)};`;
    };
    if (depth === 0) return assign();
    const label = (wild) => `3'b${Array.from({ length: 3 }, () => pick(wild)).join('')}`;
    const cases = (word, wild) =>
      `${word} (n) ${[0, 1, 2].map(() => `${label(wild)}, ${label(wild)}: ${inner()}`).join(' ')} ${below(2) ? `default: ${inner()}` : ''} endcase`;
    const loop = (name) =>
      `begin : ${name} integer i; for (i = 0; i < 3; i = i + 1) begin if (n == i + ${below(6)}) disable ${name}; ${inner()} end end`;
    return pick([
      assign,
      () => `begin ${inner()} ${inner()} end`,
      () => `if (${expression(pool, 1)}) begin ${inner()} end`,
      () => `if (${expression(pool, 1)}) begin ${inner()} end else ${inner()}`,
      () => cases('case', ['0', '1']),
      () => cases('casez', ['0', '1', '?']),
      () => cases('casex', ['0', '1', 'x']),
      () => loop(`b${count++}`),
      () => `repeat (n[1:0]) ${inner()}`,
    ])();
  };

  const inputs = Array.from({ length: 5 }, shape);
  const banks = clocks.length > 0 ? Array.from({ length: size }, () => [shape(), shape()]) : [];
  for (const { name, type, width } of banks.flat()) lines.push(`reg ${type} ${name} = ${number(width)};`);
  const pool = [...inputs, ...banks.flat()];
  const output = (text) => {
    const wire = shape();
    lines.push(`wire ${wire.type} ${wire.name} = ${text};`);
    return wire;
  };
  for (let i = 0; i < size; i++) {
    pool.push(output(expression(pool, 3)));
    output(expression(pool, 4));
    output(moving(pick(pool)));
    output(`${expression(pool, 1)} ${pick(['/', '%'])} ${expression(pool, 1)}`);
    output(`${pick(inputs.filter(({ width }) => width < 32).concat({ name: 'm' })).name} ** n`);
    const targets = [shape(), shape()];
    for (const { name, type } of targets) lines.push(`reg ${type} ${name};`);
    const defaults = targets.map(({ name }) => `${name} = ${pick(inputs).name} ^ ${expression(pool, 1)};`).join(' ');
    lines.push(`always @* begin ${defaults} ${statement([...pool, ...targets], targets, '=', 3)} end`);
    pool.push(...targets);
    const latch = shape();
    lines.push(`reg ${latch.type} ${latch.name}; always @* if (n[${below(3)}]) ${latch.name} = ${pick(inputs).name};`);
  }
  for (const bank of banks) {
    const body = statement(pool, bank, '<=', 3);
    const reset = `if (!reset_n) ${bank[0].name} <= ${number(bank[0].width)};`;
    lines.push(
      below(2)
        ? `always @(${pick(clocks)}) ${body}`
        : `always @(${pick(clocks)} or negedge reset_n) ${reset} else ${body}`,
    );
    const [memory, first, words] = [`m${count++}`, below(3), 3 + below(8)];
    lines.push(`reg [7:0] ${memory} [${below(2) ? `${first}:${first + words}` : `${first + words}:${first}`}];`);
    lines.push(`initial for (int i = ${first}; i <= ${first + words}; i++) ${memory}[i] = i % 3;`);
    const write = () =>
      `if (${expression(pool, 1)}) ${memory}[${index()}]${pick(['', '[5:2]'])} <= ${expression(pool, 2)};`;
    lines.push(`always @(${pick(clocks)}) begin ${write()} ${write()} end`);
    output(`${memory}[${index()}]`);
  }
  const text = `module top(input a_clk, b_clk, reset_n, input [2:0] n, input signed [3:0] m,
  ${inputs.map(({ type, name }) => `input ${type} ${name}`).join(', ')});
function automatic signed [8:0] mix(input [4:0] a, input signed [11:0] b);
  mix = b;
  if (a[0]) mix = a - b;
  else for (int i = 1; i < 5; i++) if (a[i]) mix = mix + (b >>> i);
endfunction
${lines.join('\n')}
endmodule`;
  return { text, inputs: [...inputs, { name: 'n', width: 3 }, { name: 'm', width: 4 }] };
}
