import { Fault } from './fault.js';
import type { ContainerLimits } from './limits.js';

/** What one input may still use. Readers pay before they unpack, so a bomb is refused and never built. */
export class Budget {
  private members = 0;
  private unpackedBytes = 0;

  constructor(private readonly limits: ContainerLimits) {}

  get bytesLeft(): number {
    return this.limits.maxUnpackedBytes - this.unpackedBytes;
  }

  /** A refused size is not charged, so smaller members after it can still be read. */
  spendBytes(size: number): void {
    if (size > this.bytesLeft) throw this.tooManyBytes();
    this.unpackedBytes += size;
  }

  countMember(): void {
    if (++this.members > this.limits.maxMembers) throw this.tooManyMembers();
  }

  checkDepth(depth: number): void {
    const { maxContainerDepth } = this.limits;
    if (depth > maxContainerDepth) {
      throw new Fault('limit', `containers are nested more than ${maxContainerDepth} deep (--max-container-depth)`);
    }
  }

  tooManyBytes(): Fault {
    return new Fault('limit', `the input unpacks to more than ${this.limits.maxUnpackedBytes} bytes (--max-unpacked)`);
  }

  tooManyMembers(): Fault {
    return new Fault('limit', `the input has more than ${this.limits.maxMembers} members (--max-members)`);
  }
}
