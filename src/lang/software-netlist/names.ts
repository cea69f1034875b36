// The user's text as names and strings of C.

const KEYWORDS = `alignas alignof asm auto bool break case char const constexpr continue default do double else enum extern
  false float for goto if inline int long nullptr register restrict return short signed sizeof static static_assert struct
  switch thread_local true typedef typeof typeof_unqual union unsigned void volatile while`;

/** The macros and types of the compiler, of the headers that the file includes, and of the file itself. */
const PREDEFINED = String.raw`assert linux unix i386 NULL NDEBUG u?int\w*_t BITPROOF_\w* (U?INT\w*|SIZE|PTRDIFF|WCHAR|WINT|SIG_ATOMIC)_(MIN|MAX|WIDTH|C)`;

const RESERVED = new RegExp(`^(${`${KEYWORDS} ${PREDEFINED}`.split(/\s+/).join('|')})$`);

/** `lane[2]` becomes `lane_2`, and `int` becomes `int_`. */
export function identifier(name: string): string {
  const plain = name
    .replace(/\]/g, '')
    .replace(/\W/g, '_')
    .replace(/^_+(?=[A-Z_])/, '')
    .replace(/^(?=\d|$)/, 'n');
  return RESERVED.test(plain) ? `${plain}_` : plain;
}

/** A question mark could start a trigraph. */
export function stringLiteral(text: string): string {
  const escaped = [...Buffer.from(text.replace(/\s+/g, ' '))].map((byte) =>
    byte < 32 || byte > 126
      ? `\\${byte.toString(8).padStart(3, '0')}`
      : String.fromCharCode(byte).replace(/["\\?]/, '\\$&'),
  );
  return `"${escaped.join('')}"`;
}
