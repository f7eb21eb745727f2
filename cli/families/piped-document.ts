import { notRtf } from '../../src/analyze.js';
import { sniff } from '../../src/containers/sniff.js';
import type { Member } from '../../src/families/member.js';
import { isRtf } from '../../src/rtf/header.js';
import type { Job, Outcome, ReadSettings } from '../batch/job.js';
import { failure } from '../batch/process-input.js';

/** What a batch does with a named file, for a pipe whose start has been read to see whether it holds reports. */
export async function pipedOutcomes(
  path: string,
  [start, rest]: readonly [Buffer, Iterable<Buffer>],
  job: Job<Member>,
  { maxSize, passwords, containerLimits: limits }: ReadSettings,
): Promise<Outcome<Member>[]> {
  const tooLarge = (name: string): Outcome<Member> =>
    failure(name, 'limit', `the file is larger than ${maxSize} bytes (--max-size)`);
  const chunks = [start];
  let size = start.length;
  for (const chunk of rest) {
    if ((size += chunk.length) > maxSize) break;
    chunks.push(chunk);
  }
  if (size > maxSize) return [tooLarge(path)];
  const bytes = Buffer.concat(chunks);
  if (isRtf(bytes)) return [{ type: 'result', result: job.rtf({ path, bytes, isMember: false }) }];

  const outcomes: Outcome<Member>[] = [];
  if (sniff(bytes).kind !== 'other') {
    const { openContainer } = await import('../../src/containers/index.js');
    for await (const member of openContainer(path, bytes, { passwords, limits, isRtf, wantDocx: true })) {
      if (member.type === 'skipped') continue;
      if (member.type === 'error') outcomes.push(failure(member.path, member.code, member.message));
      else if (member.bytes.length > maxSize) outcomes.push(tooLarge(member.path));
      else {
        const result = member.type === 'docx' ? job.docx!(member) : job.rtf({ ...member, isMember: true });
        outcomes.push({ type: 'result', result });
      }
    }
  }
  return outcomes.length > 0 ? outcomes : [{ type: 'error', report: notRtf(path, bytes) }];
}
