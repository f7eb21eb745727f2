/** A paragraph, span or cell takes about as much memory and output as this many characters. */
export const PART_COST = 20;

/** Bounds the model, so that a file of nothing but paragraph marks cannot exhaust the memory. */
export class Budget {
  isExceeded = false;

  constructor(private left: number) {}

  /** Whether there is room. After the first refusal there never is, so what was kept has no gaps. */
  spend(cost: number): boolean {
    this.left -= cost;
    this.isExceeded = this.left < 0;
    return !this.isExceeded;
  }
}
