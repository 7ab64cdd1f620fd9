import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

const source = (path) => fileURLToPath(new URL(`src/${path}`, import.meta.url));

export default defineConfig({
  resolve: {
    alias: [
      { find: /^sparseflow$/, replacement: source('index.ts') },
      { find: /^sparseflow\/host$/, replacement: source('host/index.ts') },
      { find: /^sparseflow\/plot$/, replacement: source('plot.ts') },
    ],
  },
  test: {
    include: ['test/**/*.test.ts'],
    testTimeout: 120_000,
    hookTimeout: 120_000,
    maxWorkers: '100%',
  },
});
