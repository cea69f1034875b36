import { readdirSync } from 'node:fs';
import { afterAll, expect, test } from 'vitest';
import { Deadline } from '../../src/base/deadline.ts';
import { packagePath } from '../../src/base/package.ts';
import { startTool, toGuest } from '../../src/base/tool/run.ts';

const clang = startTool('clang', new Deadline());
afterAll(() => clang.close());

const runtime = (...parts) => toGuest(packagePath('runtime', ...parts));
const includes = (names) => names.map((name) => `#include <${name}>\n`).join('');
// The bus masters need a design's struct, so the firmware tests compile those.
const headers = readdirSync(packagePath('runtime', 'include'), { recursive: true }).filter(
  (name) => name.endsWith('.h') && !/^(libcxx|bitproof\/)/.test(name),
);

async function complaints(target, file, text) {
  const cxx = file.endsWith('.cpp') ? [runtime('include', 'libcxx'), '/usr/include/c++/v1'] : [];
  const folders = [...cxx, runtime('include')].flatMap((folder) => ['-isystem', folder]);
  const flags = [`--target=${target}`, '-fsyntax-only', '-nostdlibinc', '-Wall', '-Wsystem-headers', ...folders];
  const { stderr, code } = await clang.run(['clang', ...flags, ...(cxx.length ? ['-w', '-std=c++20'] : []), file], {
    [file]: text,
  });
  return code === 0 ? stderr : `failed: ${stderr}`;
}

test.each(['x86_64-linux-gnu', 'i386-linux-gnu', 'riscv32', 'armv7m-none-eabi', 'powerpc-linux-gnu', 'avr'])(
  'every header compiles for %s, and agrees with what the compiler knows of its functions',
  async (target) => {
    const use = `void show(uint64_t wide, int32_t n, uintptr_t p) { printf("%" PRIx64 "%" PRId32 "%" PRIuPTR, wide, n, p); }`;
    const said = await complaints(target, '/all.c', includes(headers) + use);
    expect(said.split('\n').filter((line) => /error|failed|\[-W(?!avr)/.test(line))).toEqual([]);
  },
);

test('libc++ compiles over the headers', async () => {
  const names = `algorithm array atomic bit bitset cassert cctype cerrno cfenv cinttypes climits cmath complex cstdint cstdio
    cstdlib cstring ctime functional iomanip iostream map memory numeric optional string tuple unordered_map vector`;
  const use = `constexpr int half(int n) { assert(n % 2 == 0); return n / 2; }
    static_assert(half(4) == 2);
    void show(std::string s, std::vector<int> v) { std::cout << s << std::hex << std::abs(v[0]) << std::sqrt(2.f) << std::endl; }`;
  expect(await complaints('armv7m-none-eabi', '/all.cpp', includes(names.split(/\s+/)) + use)).toBe('');
});
