import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { COMMAND, records, rtfsig, scratch } from '../support/cli.js';
import { attachment, encryptedZip, mail, zip } from '../support/containers.js';
import { latin1, rsidsFrom, wordDocument } from '../support/rtf.js';
import { hasTool } from '../support/tools.js';

const LETTER = readFileSync('corpus/letter.rtf');
const many = (count) =>
  Object.fromEntries(
    Array.from({ length: count }, (_, at) => [
      `in/${String(at).padStart(5, '0')}`,
      wordDocument({ rsids: rsidsFrom(at % 97, 5 + (at % 7)) }),
    ]),
  );
const scan = (cwd, ...args) => records(rtfsig(['--format', 'ndjson', ...args], { cwd }).stdout);
const outline = (reports) => reports.map(({ file, error }) => (error ? `${file.path} ${error.code}` : file.path));

describe('a folder', () => {
  it('is walked in order and by content, past loops and special files', () => {
    const cwd = scratch({ 'in/b/9f3a': LETTER, 'in/a.DOC': LETTER, 'in/c.rtf': 'not really', 'in/empty': '' });
    symlinkSync('..', join(cwd, 'in/b/loop'));
    symlinkSync('nowhere', join(cwd, 'in/broken'));
    execFileSync('mkfifo', [join(cwd, 'in/pipe')]);
    const { status, stdout, stderr } = rtfsig(['in', '--format', 'ndjson'], { cwd });
    expect([status, outline(records(stdout))]).toEqual([0, ['in/a.DOC', 'in/b/9f3a']]);
    expect(stderr).toBe('rtfsig: 2 read, 0 high, 0 suspicious, 2 with a rule, 0 failed, 4 skipped\n');
  });

  it.skipIf(process.platform !== 'linux')('gives a file whose name is not UTF-8', () => {
    const cwd = scratch();
    writeFileSync(Buffer.concat([Buffer.from(cwd), latin1('/caf\xe9.rtf')]), LETTER);
    for (const jobs of ['1', '2']) expect(outline(scan(cwd, '.', '-j', jobs))).toEqual(['./caf\ufffd.rtf']);
  });

  it('gets one line a file', () => {
    expect(rtfsig(['corpus', '-q']).stdout).toMatch(
      /^high +strict\+loose +corpus\/remote-template\.rtf +remote-template$/m,
    );
  });
});

describe('containers', () => {
  it('nest, and name their members', async () => {
    const inner = await encryptedZip({ 'b.rtf': LETTER }, { password: 'secret' });
    const cwd = scratch({ 'mail.eml': mail([attachment('a.zip', inner)]) });
    const [found] = scan(cwd, '--password', 'wrong', '--password', 'secret', 'mail.eml');
    expect([found.file.path, found.info.author]).toEqual(['mail.eml!a.zip!b.rtf', 'kestrel-ops7']);
    expect(found.rules[0].name).toMatch(/^rtf_[0-9a-f]{16}_strict$/);
  });

  it('each give one error record when at fault, and the batch goes on', async () => {
    const whole = mail([attachment('a.rtf', LETTER)]);
    const cwd = scratch({
      'in/1-bomb.gz': gzipSync(Buffer.alloc(3 << 20)),
      'in/2-deep.zip': Array.from({ length: 12 }).reduce((inner) => zip({ z: inner }), LETTER),
      'in/3-locked.zip': await encryptedZip({ 'b.rtf': LETTER }, { password: 'secret' }),
      'in/4-cut.eml': whole.subarray(0, whole.length - 700),
      'in/5.rtf': LETTER,
    });
    const found = scan(cwd, 'in', '--max-unpacked', '1MB');
    expect(found.filter(({ error }) => error).map(({ error }) => error.code)).toEqual([
      'limit',
      'limit',
      'wrong-password',
      'damaged-container',
    ]);
    expect(found.at(-1).info.author).toBe('kestrel-ops7');
  });
});

describe('files as people bring them', () => {
  const values = ({ header, rsids, info, objects, links }) => ({
    header,
    rsids,
    info,
    hashes: objects.map(({ sha256 }) => sha256),
    links: links.map(({ target }) => target),
  });

  it.each(['letter', 'lure-link'])(
    "give %s's values with other line ends, a byte-order mark or an odd name",
    (name) => {
      const text = readFileSync(`corpus/${name}.rtf`, 'latin1');
      const files = {
        'clean.rtf': latin1(text),
        'lf.rtf': latin1(text.replaceAll('\r\n', '\n')),
        'cr.rtf': latin1(text.replaceAll('\r\n', '\r')),
        'doubled.rtf': latin1(`${text.replaceAll('\r\n', '\r\r\n')}\r\n`),
        'MARKED.RTF': latin1(`\xef\xbb\xbf${text}`),
        'reçu du 3 mai.rtf': latin1(text),
        '-dash.rtf': latin1(text),
        '007': latin1(text),
      };
      const found = scan(scratch(files), '--', ...Object.keys(files));
      expect(outline(found)).toEqual(Object.keys(files));
      for (const report of found) expect(values(report)).toEqual(values(found[0]));
    },
  );

  it('name UTF-16 as the cause, in a folder too', () => {
    const [{ error }] = scan(scratch({ 'a.rtf': Buffer.from(`\ufeff${LETTER}`, 'utf16le') }), '.');
    expect(error.message).toContain('UTF-16');
  });

  const list = 'é 1.rtf\r\n\r\n"-2.rtf" \r\n';
  it.each([
    ['Windows line ends, quotes and a byte-order mark', `\ufeff${list}`],
    ['UTF-16', Buffer.from(`\ufeff${list}`, 'utf16le')],
    ['big-endian UTF-16', Buffer.from(`\ufeff${list}`, 'utf16le').swap16()],
    ["Windows' code page", latin1(list)],
    ['NULs', 'é 1.rtf\0-2.rtf\0'],
  ])('come from a list with %s', (_, content) => {
    const cwd = scratch({ 'é 1.rtf': LETTER, '-2.rtf': LETTER, list: content });
    expect(outline(scan(cwd, '--files-from', 'list'))).toEqual(['é 1.rtf', '-2.rtf']);
  });
});

describe('a long run', () => {
  const start = (cwd, ...args) => spawn(process.execPath, [COMMAND, 'in', '--format', 'ndjson', ...args], { cwd });
  const textOf = async (stream) => Buffer.concat(await stream.toArray()).toString();

  it('gives the same bytes for any -j', () => {
    const cwd = scratch({
      ...many(150),
      'in/00070.zip': zip({ a: LETTER, b: 'x' }),
      'in/00090.gz': gzipSync(LETTER).subarray(0, 40),
    });
    const [one, three] = ['1', '3'].map((jobs) => ({
      ...rtfsig(['in', '--format', 'json', '-j', jobs, '-y', `${jobs}.yar`], { cwd }),
      rules: readFileSync(join(cwd, `${jobs}.yar`), 'utf8'),
    }));
    expect(JSON.parse(one.stdout)).toHaveLength(152);
    expect(three).toEqual(one);
  });

  it('gives one error record for a file that vanishes', async () => {
    const cwd = scratch(many(200));
    const child = start(cwd, '-j', '1');
    // The unread pipe holds the scan back, so it has listed the folder but cannot have reached the last file.
    await once(child.stdout, 'readable');
    rmSync(join(cwd, 'in/00199'));
    const found = outline(records(await textOf(child.stdout)));
    expect([found.length, found.at(-1)]).toEqual([200, 'in/00199 unreadable']);
  });

  it.each(['1', '2'])('ends quietly at a closed pipe, with its rules whole (-j %s)', async (jobs) => {
    const cwd = scratch(many(200));
    const child = start(cwd, '-j', jobs, '-y', 'out.yar');
    const [stderr, closed] = [textOf(child.stderr), once(child, 'close')];
    await once(child.stdout, 'readable');
    child.stdout.destroy();
    expect([(await closed)[0], await stderr]).toEqual([0, '']);
    expect(readFileSync(join(cwd, 'out.yar'), 'utf8').match(/^rule /gm)).toHaveLength(400);
  });

  it.each(['1', '2'])('leaves no half-written file at Ctrl-C (-j %s)', async (jobs) => {
    const cwd = scratch({ ...many(1500), 'out.yar': 'old' });
    const child = start(cwd, '-j', jobs, '-y', 'out.yar');
    await once(child.stdout, 'readable');
    child.kill('SIGINT');
    child.stdout.resume();
    expect((await once(child, 'close'))[0]).toBe(130);
    expect([readdirSync(cwd), readFileSync(join(cwd, 'out.yar'), 'utf8')]).toEqual([['in', 'out.yar'], 'old']);
  });
});

describe.skipIf(!hasTool('parallel'))('shards from GNU parallel', () => {
  it("merge to one run's reports and baseline", () => {
    const cwd = scratch({ ...many(120), hosts: '2/:\n' });
    const shard = `parallel --will-cite --sshloginfile hosts --pipe -N 25 --keep-order "$NODE" "$RTFSIG"`;
    const script = `find in -type f | sort > list
      ${shard} --files-from - --format ndjson -q < list > reports
      ${shard} baseline build --files-from - -q -o {#}.part < list
      "$NODE" "$RTFSIG" baseline merge *.part -o merged`;
    const env = { ...process.env, HOME: cwd, NODE: process.execPath, RTFSIG: COMMAND, SOURCE_DATE_EPOCH: '1700000000' };
    execFileSync('sh', ['-ec', script], { cwd, env });
    rtfsig(['baseline', 'build', 'in', '-o', 'whole'], { cwd });
    expect(readdirSync(cwd).filter((name) => name.endsWith('.part'))).toHaveLength(5);
    expect(readFileSync(join(cwd, 'reports'), 'utf8')).toBe(rtfsig(['in', '--format', 'ndjson'], { cwd }).stdout);
    expect(readFileSync(join(cwd, 'merged'))).toEqual(readFileSync(join(cwd, 'whole')));
  });
});
