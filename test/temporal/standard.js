// The semantics of IEEE 1800, Annex F, read off a word directly. It shares nothing with the monitors.
//
// A property is an array: its operator, then its operands. A word is a lasso of letters; a letter gives each signal a
// bit, or is TOP or BOTTOM. `x` is a one-bit local variable.
export const TOP = 'top';
export const BOTTOM = 'bottom';

/** No sequence of these tests tells two words apart only after this many letters. */
const HORIZON = 26;

export function word(letters, loopStart) {
  const wrap = (i) => (i < letters.length ? i : loopStart + ((i - loopStart) % (letters.length - loopStart)));
  return { letters, loopStart, wrap, at: (i) => letters[wrap(i)], known: new Map() };
}

/** The letters of `w` from `start` to before `end`, then `filler` for ever. */
export function padded(w, start, end, filler) {
  return word([...Array.from({ length: end - start }, (_, k) => w.at(start + k)), filler], end - start);
}

function dual(w) {
  const swap = (letter) => (letter === TOP ? BOTTOM : letter === BOTTOM ? TOP : letter);
  w.dual ??= Object.assign(word(w.letters.map(swap), w.loopStart), { dual: w });
  return w.dual;
}

function remembered(w, node, key, compute) {
  if (!w.known.has(node)) w.known.set(node, new Map());
  const table = w.known.get(node);
  if (!table.has(key)) table.set(key, compute());
  return table.get(key);
}

function value(b, letter, x) {
  if (typeof b === 'string') return { 0: 0, 1: 1, x }[b] ?? letter[b];
  const [p, q] = b.slice(1).map((part) => value(part, letter, x));
  return Number({ '!': !p, '&&': p && q, '==': p === q }[b[0]]);
}

const satisfies = (letter, b, x) => letter === TOP || (letter !== BOTTOM && value(b, letter, x) === 1);
const range = (min, max) => Array.from({ length: max - min + 1 }, (_, k) => min + k);

/** The matches from position i that end by `limit`, each as twice the position after it plus the value of x there. */
export function matches(r, w, i, x, limit) {
  return remembered(w, r, `${i} ${x} ${limit}`, () => [...new Set(matchList(r, w, i, x, limit))]);
}

function matchList([op, p, q], w, i, x, limit) {
  const from = (r, start, local) => matches(r, w, start, local, limit);
  switch (op) {
    case 'empty':
      return [2 * i + x];
    case 'bool':
      return i < limit && satisfies(w.at(i), p, x) ? [2 * (i + 1) + x] : [];
    case 'set':
      return i < limit && w.at(i) !== BOTTOM ? [2 * (i + 1) + (w.at(i) === TOP ? x : value(p, w.at(i), x))] : [];
    case '##1':
      return from(p, i, x).flatMap((m) => from(q, m >> 1, m & 1));
    case '##0':
      return from(p, i, x).flatMap((m) =>
        m >> 1 > i ? from(q, (m >> 1) - 1, m & 1).filter((n) => n >> 1 >= m >> 1) : [],
      );
    case 'or':
      return [...from(p, i, x), ...from(q, i, x)];
    case 'intersect':
      return from(p, i, x).flatMap((m) =>
        from(q, i, x).flatMap((n) => (m >> 1 === n >> 1 ? [(m & 1) === x ? n : m] : [])),
      );
    case 'first_match':
      return from(p, i, x).filter((m) => from(p, i, x).every((n) => n >> 1 >= m >> 1));
    case '+': {
      const all = new Set(from(p, i, x));
      for (const m of all) for (const n of from(p, m >> 1, m & 1)) all.add(n);
      return [...all];
    }
  }
  throw new Error(op);
}

export function holds(p, w, position, x = 0) {
  const i = w.wrap(position);
  return remembered(w, p, `${i} ${x}`, () => decide(p, w, i, x));
}

function decide([op, p, q], w, i, x) {
  const tight = (on, start, length) => matches(p, on, start, x, start + length).filter((m) => m >> 1 > start);
  const ahead = range(i, i + w.letters.length);
  switch (op) {
    case 'strong':
      return tight(w, i, HORIZON).length > 0;
    case 'weak':
      return tight(w, i, HORIZON).length > 0 || tight(padded(w, i, i + HORIZON, TOP), 0, 2 * HORIZON).length > 0;
    case 'not':
      return !holds(p, dual(w), i, x);
    case 'or':
      return holds(p, w, i, x) || holds(q, w, i, x);
    case 'and':
      return holds(p, w, i, x) && holds(q, w, i, x);
    case '|->':
      return tight(dual(w), i, HORIZON).every((m) => holds(q, w, (m >> 1) - 1, m & 1));
    case 'nexttime':
      return holds(p, w, i + 1, x);
    case 'until': {
      const stop = ahead.find((j) => holds(q, w, j, x) || !holds(p, w, j, x));
      return stop === undefined || holds(q, w, stop, x);
    }
    case 'accept_on':
      return holds(q, w, i, x) || ahead.some((j) => satisfies(w.at(j), p, x) && holds(q, padded(w, i, j, TOP), 0, x));
  }
  throw new Error(op);
}

const star = (r) => ['or', ['empty'], ['+', r]];
const times = (r, n) => (n === 0 ? ['empty'] : ['##1', r, times(r, n - 1)]);

function repeated(r, min, max) {
  if (max === Infinity) return ['##1', times(r, min), star(r)];
  return range(min, max)
    .map((n) => times(r, n))
    .reduce((a, b) => ['or', a, b]);
}

/** A sequence under the clock `c` in the operators that `matches` knows, by the rules of F.3.4 and F.5.1. */
export function coreSequence([op, ...args], c) {
  const bool = (b) => (c === '1' ? ['bool', b] : ['##1', star(['bool', ['!', c]]), ['bool', ['&&', c, b]]]);
  const core = (r) => coreSequence(r, c);
  const [p, q, min, max] = args;
  const anything = star(bool('1'));
  switch (op) {
    case 'bool':
      return bool(p);
    case 'assign':
      return ['##0', core(p), ['set', q]];
    case '##': {
      const apart = max > 0 && ['##1', core(p), ['##1', repeated(bool('1'), Math.max(min - 1, 0), max - 1), core(q)]];
      const fused = min === 0 && ['##0', core(p), core(q)];
      return apart && fused ? ['or', apart, fused] : apart || fused;
    }
    case 'lead':
      return ['##1', repeated(bool('1'), args[1], args[2]), core(p)];
    case '[*':
      return repeated(core(p), args[1], args[2]);
    case '[->':
      return repeated(['##1', star(bool(['!', p])), bool(p)], args[1], args[2]);
    case '[=':
      return ['##1', core(['[->', ...args]), star(bool(['!', p]))];
    case 'and':
      return [
        'or',
        ['intersect', ['##1', core(p), anything], core(q)],
        ['intersect', core(p), ['##1', core(q), anything]],
      ];
    case 'within':
      return ['intersect', ['##1', anything, ['##1', core(p), anything]], core(q)];
    case 'throughout':
      return ['intersect', star(bool(p)), core(q)];
    default:
      return [op, ...args.map(core)];
  }
}

/** Likewise for a property. */
export function coreProperty([op, p, q, r], c) {
  const core = (property) => coreProperty(property, c);
  const now = (b) => ['weak', ['bool', b]];
  const atTick = (property) => (c === '1' ? property : ['until', now(['!', c]), ['and', now(c), property]]);
  const not = (property) => ['not', property];
  const join = (connective, parts) => core(parts.reduce((a, b) => [connective, a, b]));
  const next = (n, property) => ['nexttime', property, n];
  const FALSE = ['weak', ['bool', '0']];
  switch (op) {
    case 'weak':
    case 'strong':
      return [op, coreSequence(p, c)];
    case '|->':
      return ['|->', coreSequence(p, c), core(q)];
    case '|=>':
      return core(['|->', ['##', p, ['bool', '1'], 1, 1], q]);
    case '#-#':
      return core(not(['|->', p, not(q)]));
    case '#=#':
      return core(not(['|=>', p, not(q)]));
    case 'if':
      return core(['and', ['|->', ['bool', p], q], ['|->', ['bool', ['!', p]], r]]);
    case 'implies':
      return core(['or', not(p), q]);
    case 'iff':
      return core(['and', ['implies', p, q], ['implies', q, p]]);
    case 'nexttime':
      return atTick(q === 0 ? core(p) : ['nexttime', core(next(q - 1, p))]);
    case 's_nexttime':
      return core(not(next(q, not(p))));
    case 'always':
      if (r === Infinity) return core(next(q, ['until', p, FALSE]));
      return join(
        'and',
        range(q, r).map((n) => next(n, p)),
      );
    case 'eventually':
      return join(
        'or',
        range(q, r).map((n) => next(n, p)),
      );
    case 's_always':
      return core(not(['eventually', not(p), q, r]));
    case 's_eventually':
      return core(not(['always', not(p), q, r]));
    case 'until':
      return ['until', not(['and', now(c), not(core(p))]), ['and', now(c), core(q)]];
    case 's_until':
      return core(['and', ['until', p, q], ['s_eventually', q, 0, Infinity]]);
    case 'until_with':
    case 's_until_with':
      return core([op.replace('_with', ''), p, ['and', p, q]]);
    case 'accept_on':
      return [op, p, core(q)];
    case 'sync_accept_on':
      return ['accept_on', ['&&', p, c], core(q)];
    case 'reject_on':
    case 'sync_reject_on':
      return core(not([op.replace('reject', 'accept'), p, not(q)]));
    default:
      return [op, ...[p, q].filter(Boolean).map(core)];
  }
}
