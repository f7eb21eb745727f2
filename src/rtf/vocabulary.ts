/**
 * Gives each known control word a small number, so that the tokenizer can name a word without making a string.
 * It hashes the letters as it passes them, and `findWord` confirms the match against the bytes.
 */
import { DESTINATION_NAMES, OTHER_NAMES } from './control-word-names.js';

export const UNKNOWN_WORD = 0;

const destinations = DESTINATION_NAMES.trim().split(/\s/);

/** Indexed by word id. */
export const WORD_NAMES: readonly string[] = ['', ...destinations, ...OTHER_NAMES.trim().split(/\s/)];

const SLOT_MASK = 0x1fff;
const slots = new Uint16Array(SLOT_MASK + 1);

export function hashLetter(hash: number, letter: number): number {
  return (Math.imul(hash, 97) + letter) & 0xfffffff;
}

function firstSlot(name: string): number {
  let hash = 0;
  for (let at = 0; at < name.length; at++) hash = hashLetter(hash, name.charCodeAt(at));
  return hash & SLOT_MASK;
}

for (let id = 1; id < WORD_NAMES.length; id++) {
  let slot = firstSlot(WORD_NAMES[id]!);
  while (slots[slot] !== UNKNOWN_WORD) slot = (slot + 1) & SLOT_MASK;
  slots[slot] = id;
}

export function findWord(bytes: Uint8Array, start: number, end: number, hash: number): number {
  const length = end - start;
  for (let slot = hash & SLOT_MASK; ; slot = (slot + 1) & SLOT_MASK) {
    const id = slots[slot]!;
    if (id === UNKNOWN_WORD) return id;
    const name = WORD_NAMES[id]!;
    if (name.length !== length) continue;
    let same = 0;
    while (same < length && name.charCodeAt(same) === bytes[start + same]) same++;
    if (same === length) return id;
  }
}

export function wordId(name: string): number {
  let slot = firstSlot(name);
  while (slots[slot] !== UNKNOWN_WORD && WORD_NAMES[slots[slot]!] !== name) slot = (slot + 1) & SLOT_MASK;
  return slots[slot]!;
}

export function opensDestination(id: number): boolean {
  return id !== UNKNOWN_WORD && id <= destinations.length;
}
