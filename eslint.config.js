import js from '@eslint/js';
import globals from 'globals';
import typescript from 'typescript-eslint';

// The way of the data: a folder imports only from the folders before it. ARCHITECTURE.md draws it.
const LAYERS = ['rtf', 'ole', 'document', 'artifacts', 'rarity', 'signature', 'families', 'export', 'containers'];
const STANDS_ALONE = ['ole', 'containers'];

const layerRules = LAYERS.map((layer, position) => {
  const forbidden = LAYERS.filter((other, at) => at > position || (STANDS_ALONE.includes(layer) && other !== layer));
  return {
    files: [`src/${layer}/**`],
    rules: {
      'no-restricted-imports': [
        'error',
        {
          paths: ['node:fs', 'node:fs/promises', 'node:worker_threads', 'node:process'],
          patterns: [
            {
              regex: `^(\\.\\./)+((${[...forbidden, 'cli'].join('|')})/|(index|analyze)\\.js)`,
              message: `src/${layer} may import only from the folders before it.`,
            },
          ],
        },
      ],
    },
  };
});

export default typescript.config(
  { ignores: ['dist', 'coverage', '.build'] },
  js.configs.recommended,
  typescript.configs.strict,
  {
    languageOptions: { globals: globals.node },
    rules: {
      // Byte loops index typed arrays within bounds that the loop has just checked.
      '@typescript-eslint/no-non-null-assertion': 'off',
      // Control characters are this project's subject.
      'no-control-regex': 'off',
      eqeqeq: 'error',
      'no-restricted-globals': ['error', 'fetch', 'WebSocket'],
    },
  },
  {
    files: ['src/**', 'cli/**', 'scripts/**'],
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  { files: ['src/**'], rules: { 'no-restricted-globals': ['error', 'fetch', 'WebSocket', 'process', 'console'] } },
  ...layerRules,
);
