import { loadCore } from './code-cache.js';

loadCore();
void import('./batch/serve.js');
