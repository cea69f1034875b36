// Warnings about text that slang takes without a word, though it may not mean what its author thinks.
import type { Warn } from '../../../base/diagnostic.ts';
import type { Location } from '../../../base/location.ts';

type At = (index: number) => Location;

export function lint(file: string, text: string, warn: Warn): void {
  const at: At = (index) => ({ file, line: text.slice(0, index).split('\n').length });
  warnOfSkippedAssertions(text, at, warn);
  warnOfPortsWithoutRange(
    text.replace(/\/\/.*|\/\*[\s\S]*?\*\//g, (comment) => ' '.repeat(comment.length)),
    at,
    warn,
  );
}

/** slang skips what lies between `translate_off` and `translate_on`, as synthesis does. */
function warnOfSkippedAssertions(text: string, at: At, warn: Warn): void {
  const region =
    /(?:pragma|synopsys|synthesis|xilinx)\s+(?:translate|synthesis)_off([\s\S]*?)(?:translate|synthesis)_on\b/g;
  for (const { 1: skipped, index } of text.matchAll(region)) {
    if (!/\b(assert|assume|cover)\s*(\(|property|final)/.test(skipped)) continue;
    const hint = 'Use `ifndef SYNTHESIS or `ifdef FORMAL instead of the comment.';
    warn({ message: 'the assertions in this translate_off region are not checked', location: at(index), hint });
  }
}

/** As in `output x; reg [3:0] x;`. */
function warnOfPortsWithoutRange(code: string, at: At, warn: Warn): void {
  const scalars = new Set<string>();
  const declaration =
    /\bend(?:module|function|task)\b|\b(?:input|output|inout|((?:reg|wire)(?:\s+signed)?\s*\[[^\]]*\]))([\w\s,]+);/g;
  for (const { 1: ranged, 2: list, index } of code.matchAll(declaration)) {
    if (!list) scalars.clear();
    for (const name of list?.match(/\w+/g) ?? []) {
      if (!ranged) scalars.add(name);
      else if (scalars.has(name))
        warn({ message: `port '${name}' is declared without a range; this one is used`, location: at(index) });
    }
  }
}
