import { defineConfig } from '@playwright/test';
import { findCommand } from './scripts/shell.mjs';

export default defineConfig({
  testDir: 'tests/browser',
  // Each page has a pool of workers of its own.
  workers: 1,
  forbidOnly: true,
  timeout: 300_000,
  expect: { timeout: 90_000 },
  reporter: 'list',
  use: {
    viewport: { width: 1360, height: 900 },
    launchOptions: {
      executablePath: process.env.CHROMIUM ?? findCommand('chromium'),
      args: ['--disable-gpu', '--disable-quic'],
    },
  },
});
