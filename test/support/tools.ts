import { spawnSync } from 'node:child_process';

/** Whether a program is installed. Tests that need one are skipped without it, except where CI has promised it. */
export function hasTool(name) {
  const isFound = spawnSync(name, ['--version']).error === undefined;
  if (!isFound && process.env.RTFSIG_REQUIRE_TOOLS) throw new Error(`${name} is not installed`);
  return isFound;
}
