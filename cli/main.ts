import { RtfsigError } from '../src/errors.js';
import type { Arguments } from './arguments.js';
import { parseCommandLine } from './command-line.js';
import type { CommandName } from './options.js';
import { causeOf, EXIT } from './status.js';
import { clearProgress, complain, flush } from './terminal.js';

interface Command {
  run(args: Arguments): Promise<number> | number;
}

/** Each loads only when it is asked for. */
const COMMANDS: Readonly<Record<CommandName, () => Promise<Command>>> = {
  scan: () => import('./commands/scan.js'),
  'baseline build': () => import('./commands/baseline-build.js'),
  'baseline merge': () => import('./commands/baseline-merge.js'),
  check: () => import('./commands/check.js'),
  extract: () => import('./commands/extract.js'),
  cluster: () => import('./commands/cluster.js'),
  similar: () => import('./commands/similar.js'),
  text: () => import('./commands/text.js'),
  html: () => import('./commands/html.js'),
  disarm: () => import('./commands/disarm.js'),
  tokens: () => import('./commands/tokens.js'),
};

/** Runs one command line and gives its exit code. No failure leaves as a stack trace. */
export async function main(argv: readonly string[]): Promise<number> {
  try {
    const invocation = parseCommandLine(argv);
    const status = invocation ? await (await COMMANDS[invocation.command]()).run(invocation.args) : EXIT.done;
    flush();
    clearProgress();
    return status;
  } catch (error) {
    complain(causeOf(error));
    return error instanceof RtfsigError && error.code === 'usage' ? EXIT.usage : EXIT.unreadable;
  }
}
