// Bundles the command line as CommonJS, which Node starts faster than modules. Each import() stays a file of its own.
import { readFileSync } from 'node:fs';
import Handlebars from 'handlebars';
import { defineConfig } from 'rolldown';

const { dependencies } = JSON.parse(readFileSync('package.json', 'utf8'));

const precompiledTemplate = {
  name: 'precompiled-template',
  load(id) {
    if (!/default-template\.ts$/.test(id)) return null;
    const template = Handlebars.precompile(readFileSync('rules-templates/default.hbs', 'utf8'), { noEscape: true });
    return `import runtime from 'handlebars/dist/cjs/handlebars.runtime.js';
      export const defaultTemplate = () => runtime.template(${template});`;
  },
};

export default defineConfig({
  input: { rtfsig: 'cli/rtfsig.ts', worker: 'cli/batch/worker.ts' },
  platform: 'node',
  external: (id) => id !== 'yargs' && Object.hasOwn(dependencies, id),
  // yargs uses it only for configuration files, which we do not have.
  transform: { define: { 'import.meta.resolve': 'undefined' } },
  plugins: [precompiledTemplate],
  output: {
    dir: 'dist/cli',
    cleanDir: true,
    format: 'cjs',
    entryFileNames: '[name].cjs',
    chunkFileNames: '[name]-[hash].cjs',
  },
});
