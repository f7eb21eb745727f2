import { type CommandName, OPTIONS, type OptionTable } from './options.js';

const COMMANDS = Object.keys(OPTIONS) as CommandName[];

/**
 * What may stand for the last of the words typed so far. yargs' own answer leaves out the flags of a scan, since that
 * command has no word of its own. With no answer the shell completes a file name.
 */
export function completions(words: readonly string[]): string[] {
  const current = words.at(-1) ?? '';
  const before = words.slice(0, -1);
  const command = COMMANDS.find((name) => `${before.join(' ')} `.startsWith(`${name} `)) ?? 'scan';
  const options: OptionTable = OPTIONS[command];
  const choices = options[before.at(-1)?.slice(2) ?? '']?.choices?.map(String);
  const flags = current.startsWith('-') ? [...Object.keys(options), 'help'].map((name) => `--${name}`) : undefined;
  const nextWords = COMMANDS.map((name) => name.split(' '))
    .filter((parts) => before.every((word, at) => parts[at] === word))
    .flatMap((parts) => parts[before.length] ?? []);
  return [...new Set(choices ?? flags ?? nextWords)].filter((word) => word.startsWith(current));
}
