import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';
import { bundleTests } from './test/support/bundle-tests.ts';

const MINUTE = 60_000;
// Vitest would keep one core for itself, which on two cores halves the speed.
const WORKERS = Math.max(availableParallelism() - 1, 2);
const USES_XVFB = process.platform === 'linux' && !process.env.DISPLAY && !process.env.WAYLAND_DISPLAY;

export default defineConfig({
  test: {
    globalSetup: 'test/support/build-first.ts',
    projects: [
      {
        test: {
          name: 'unit',
          include: ['test/**/*.test.{ts,tsx}'],
          exclude: ['test/e2e/**', 'test/validation/**', 'test/tour/**', 'test/distribution/**'],
          maxWorkers: WORKERS,
          testTimeout: MINUTE,
          hookTimeout: MINUTE,
        },
      },
      {
        test: {
          name: 'e2e',
          include: ['test/e2e/**/*.test.ts'],
          setupFiles: 'test/support/own-display.ts',
          // Under Xvfb each file has a display of its own. On a real one, windows would fight over focus and clipboard.
          maxWorkers: USES_XVFB ? 2 : 1,
          sequence: { groupOrder: 1 },
          testTimeout: 3 * MINUTE,
          hookTimeout: 2 * MINUTE,
        },
      },
      {
        plugins: [bundleTests()],
        test: {
          name: 'validation',
          include: ['test/validation/**/*.test.ts'],
          maxWorkers: WORKERS,
          sequence: { groupOrder: 2 },
          testTimeout: 60 * MINUTE,
          hookTimeout: 60 * MINUTE,
        },
      },
      {
        plugins: [bundleTests()],
        test: {
          name: 'tour',
          include: ['test/tour/**/*.test.ts'],
          fileParallelism: false,
          sequence: { groupOrder: 4 },
          testTimeout: 60 * MINUTE,
          hookTimeout: 2 * MINUTE,
        },
      },
      {
        test: {
          name: 'distribution',
          include: ['test/distribution/**/*.test.ts'],
          globalSetup: 'test/support/display.ts',
          fileParallelism: false,
          sequence: { groupOrder: 3 },
          testTimeout: 10 * MINUTE,
          hookTimeout: 20 * MINUTE,
        },
      },
    ],
  },
});
