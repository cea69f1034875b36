import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.{js,ts}'],
    testTimeout: 240_000,
    hookTimeout: 240_000,
    isolate: false,
    maxWorkers: '100%',
  },
});
