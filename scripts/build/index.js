import { chmodSync } from 'node:fs';
import { build } from 'rolldown';
import config from '../../rolldown.config.js';
import { buildKernel } from './kernel.js';

await buildKernel();
await build(config);
// A linked install points at this very file, and only an install sets the mode.
chmodSync('dist/cli/rtfsig.cjs', 0o755);
