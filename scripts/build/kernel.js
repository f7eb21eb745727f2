import { mkdirSync, renameSync, writeFileSync } from 'node:fs';
import asc from 'assemblyscript/asc';

/** Builds kernel/ into the file that src/rtf/kernel.ts loads. A running test may be reading it, so it appears whole. */
// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- Node runs this file as it is, so it has no types.
export async function buildKernel() {
  const temporary = `dist/kernel.${process.pid}.wasm`;
  const flags =
    '-O3 --converge --enable simd --runtime stub --use abort= --noAssert --disableWarning 112 --outFile kernel.wasm';
  mkdirSync('dist', { recursive: true });
  const { error } = await asc.main(['kernel/index.ts', ...flags.split(' ')], {
    stderr: process.stderr,
    writeFile: (_, bytes) => writeFileSync(temporary, bytes),
  });
  if (error) throw error;
  renameSync(temporary, 'dist/kernel.wasm');
}
