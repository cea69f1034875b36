// The traces of a result, and the source files that they pass through, in the form that the page reads.
import type { Location } from '../base/location.ts';
import { readText } from '../base/source.ts';
import type { PropertyResult } from '../model/result.ts';
import type { Trace, Wave } from '../model/trace.ts';
import type { PageData, PageStep, PageTrace, PageWave, Place } from './page/data.ts';
import { eventText, rankWaves } from './trace-text.ts';

/** A longer file is generated, and would only make the page heavy. */
const LONGEST_SOURCE = 4_000_000;

type Locate = (location: Location | undefined) => Place | undefined;

export function pageData(properties: PropertyResult[]): PageData {
  const files: PageData['files'] = [];
  const numbers = new Map<string, number | undefined>();
  const locate: Locate = (location) => {
    if (!location?.line) return undefined;
    const { file: name, line } = location;
    if (!numbers.has(name)) {
      const text = sourceOf(name);
      numbers.set(name, text === undefined ? undefined : files.push({ name, text }) - 1);
    }
    const file = numbers.get(name);
    return file === undefined ? undefined : { file, line };
  };
  return { files, traces: properties.map((property) => pageTrace(property, property.trace as Trace, locate)) };
}

/** A `#line` directive can name any file, so only what looks like source goes into a page that may be passed on. */
function sourceOf(file: string): string | undefined {
  if (!/\.([ch](c|h|pp|xx|\+\+)?|ii?|in[cl]|s?v[ahp]?|psl)$/i.test(file)) return undefined;
  try {
    const text = readText(file);
    return text.length <= LONGEST_SOURCE ? text : undefined;
  } catch {
    return undefined;
  }
}

function pageTrace({ name, status, description, location }: PropertyResult, trace: Trace, locate: Locate): PageTrace {
  const { waveform, events, failure } = trace;
  const { cycle, detail, operands, stack } = failure;
  const end: PageStep = {
    kind: status === 'covered' ? 'covered' : 'failure',
    text: detail ?? description,
    cycle,
    place: locate(location) ?? locate(stack[0]?.location),
  };
  const waves = waveform
    ? rankWaves(waveform).sort((a, b) => Number(b.isCause ?? false) - Number(a.isCause ?? false))
    : [];
  return {
    title: `${status === 'covered' ? 'Trace' : 'Counterexample'} for ${name}`,
    summary: [
      description,
      ...(detail ? [detail] : []),
      ...operands.map(({ text, value }) => `${text} = ${value}`),
      ...(stack.length > 1 ? [`in ${stack.map((frame) => frame.function).join(' < ')}`] : []),
      ...(waveform?.loopStart === undefined
        ? []
        : [`cycles ${waveform.loopStart} to ${waveform.cycles - 1} repeat for ever`]),
    ],
    cycles: waveform?.cycles ?? 0,
    loopStart: waveform?.loopStart,
    waves: waves.map((wave) => pageWave(wave, locate)),
    steps: events
      .map(
        (event): PageStep => ({
          kind: event.kind,
          text: eventText(event),
          cycle: event.cycle,
          place: locate(event.location),
        }),
      )
      .concat(end),
  };
}

function pageWave(
  { name, role, width, signed, relevant, isCause = false, location, values, dontCare }: Wave,
  locate: Locate,
): PageWave {
  const wave: PageWave = {
    name,
    role,
    width,
    signed,
    relevant,
    isCause,
    place: locate(location),
    starts: [],
    values: [],
  };
  for (const [cycle, bits] of values.entries()) {
    const value = dontCare?.has(cycle) ? null : bits.toString(16);
    if (cycle > 0 && value === wave.values.at(-1)) continue;
    wave.starts.push(cycle);
    wave.values.push(value);
  }
  return wave;
}
