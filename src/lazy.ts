import { createRequire } from 'node:module';

/**
 * A CommonJS dependency that loads on first use. `import()` would make every caller asynchronous, and a static
 * import would charge each start for a library that most files never need.
 */
export function lazyModule<Module>(name: string): () => Module {
  let loaded: Module | undefined;
  return () => (loaded ??= createRequire(import.meta.url)(name) as Module);
}
