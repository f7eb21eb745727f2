/**
 * npm run fuzz -- [--inputs N] [--seed N] [--growth N] [--jobs N]
 *
 * Each input is made from its seed alone, so `--seed S --inputs 1` repeats any fault. `--growth` is how many inputs
 * are also blown up to see that time and memory grow linearly; that check is timed, so CI leaves it out.
 */
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { availableParallelism } from 'node:os';
import { parseArgs } from 'node:util';

/** YARA-X's WebAssembly keeps some memory for each compile, so a process must end before that runs out. */
const SEGMENT_SIZE = 25_000;

const { values } = parseArgs({
  options: {
    inputs: { type: 'string', default: '20000' },
    seed: { type: 'string', default: '1' },
    growth: { type: 'string', default: '100' },
    jobs: { type: 'string', default: String(availableParallelism()) },
  },
});
const [inputs, seed, growth] = [Number(values.inputs), Number(values.seed), Number(values.growth)];
const totals = { faults: 0, rulesRun: 0 };
let started = 0;

async function runSegments(): Promise<void> {
  while (started < inputs) {
    const [from, to] = [started, (started = Math.min(started + SEGMENT_SIZE, inputs))];
    const grown = Math.floor((growth * to) / inputs) - Math.floor((growth * from) / inputs);
    const child = fork(new URL('segment.ts', import.meta.url), [seed + from, to - from, grown].map(String));
    child.on('message', ({ faults, rulesRun }: typeof totals) => {
      totals.faults += faults;
      totals.rulesRun += rulesRun;
    });
    const [status] = (await once(child, 'close')) as [number | null];
    if (status === 0) continue;
    totals.faults++;
    console.log(`the process for seeds ${seed + from} to ${seed + to - 1} died`);
  }
}

await Promise.all(Array.from({ length: Number(values.jobs) }, runSegments));
console.log(
  `${inputs} inputs from seed ${seed}, ${totals.rulesRun} rules run, ${growth} growth checks: ${totals.faults} faults`,
);
process.exitCode = totals.faults > 0 ? 1 : 0;
