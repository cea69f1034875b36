// A result in which every name tries to break out of the format that carries it.
export const HOSTILE = '</script><img src=x onerror="document.title=1">]]>&amp;\' $end\n\u0001é';

export function hostileResult(file, cycles) {
  const location = { file, line: 2 };
  const wave = (name, width, value, more) => ({
    ...{ name, role: 'wire', width, signed: false, relevant: true },
    values: Array.from({ length: cycles }, (_, cycle) => BigInt(value(cycle))),
    ...more,
  });
  const waves = [
    ...Array.from({ length: 60 }, (_, k) => wave(`core.idle[${k}]`, 4, () => 3, { relevant: false })),
    wave(HOSTILE, 1, (cycle) => cycle % 2, { role: 'input', dontCare: new Set([1]) }),
    wave('count', 16, (cycle) => cycle, { isCause: true, location: { file, line: 1 } }),
  ];
  const events = [0, 1, 2].map((cycle) => ({
    kind: 'assignment',
    name: HOSTILE,
    value: cycle ? HOSTILE : '',
    function: HOSTILE,
    cycle,
    location: { file, line: 3 + cycle },
  }));
  const failure = {
    cycle: cycles - 1,
    detail: HOSTILE,
    operands: [{ text: HOSTILE, value: '1', width: 1 }],
    stack: [],
  };
  const trace = { waveform: { top: HOSTILE, clock: { name: 'clk', edge: 'posedge' }, cycles, waves }, events, failure };
  const property = { name: HOSTILE, kind: 'assertion', description: HOSTILE, location };
  return {
    verdict: 'failed',
    properties: [
      { ...property, name: 'held', status: 'bounded', bound: 7, vacuous: HOSTILE },
      { ...property, status: 'refuted', engine: 'bmc', trace },
      { ...property, name: 'open', status: 'unknown', reason: HOSTILE },
    ],
    notes: [HOSTILE],
    assumptions: [HOSTILE],
    warnings: [{ message: HOSTILE, location }],
  };
}
