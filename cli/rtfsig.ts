#!/usr/bin/env node
import { loadCore } from './code-cache.js';

const saveBytecode = loadCore();

void import('./main.js').then(async ({ main }) => {
  const { status, command } = await main(process.argv.slice(2));
  process.exitCode = status;
  // The cache holds what has run so far, so only a whole scan makes a good one.
  if (command === 'scan' && status === 0) saveBytecode();
});
