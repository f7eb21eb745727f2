/** A vector may be read, or written, this far past the end of the bytes. */
export const OVERHANG = 64;

export const INPUT_SIZE = 0x10000;

/** For the bytes of one call. The walk keeps its own elsewhere, since its handlers make such calls. */
export const INPUT = memory.data(INPUT_SIZE + OVERHANG, 16);
