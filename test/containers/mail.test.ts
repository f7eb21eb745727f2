import { describe, expect, it } from 'vitest';
import { attachment, mail, MAIL_HEADERS, membersOf, rtfAt, SAMPLE_RTF, zip } from '../support/containers.js';
import { bytes, utf16 } from '../support/ole.js';

const MAIL = mail([attachment('a.doc', SAMPLE_RTF)]);
const MBOX_LINE = 'From sender@mail.example Mon Jan  1 10:00:00 2024\n';
const CUT_OFF = { type: 'error', path: 'in', code: 'damaged-container', message: 'the mail is cut off' };

it.each([
  ['as it was sent', MAIL],
  ['with LF line ends', bytes(MAIL.toString().replaceAll('\r', ''))],
  ['with a byte-order mark and a blank line', bytes('\xef\xbb\xbf\r\n', MAIL)],
  ['in UTF-16', bytes('\xff\xfe', utf16(MAIL.toString()))],
  ['with an mbox line', bytes(MBOX_LINE, MAIL)],
  ['that is one attachment', bytes(MAIL_HEADERS, attachment('a.doc', SAMPLE_RTF))],
])('gives the attachment of a mail %s', async (_, input) => {
  expect(await membersOf(input)).toEqual([rtfAt('in!a.doc')]);
});

it('reads every message of an mbox', async () => {
  expect(await membersOf(bytes(MBOX_LINE, MAIL, 'From here on\n\n', MBOX_LINE, MAIL))).toEqual([
    rtfAt('in!message-1.eml!a.doc'),
    rtfAt('in!message-2.eml!a.doc'),
  ]);
});

it('opens a forwarded mail', async () => {
  const forwarded = mail([`Content-Type: message/rfc822\r\n\r\n${MAIL.toString()}`], 'forward');
  expect(await membersOf(forwarded)).toEqual([rtfAt('in!part-2.eml!a.doc')]);
});

it.each([
  ['text/rtf', 'in!part-2.rtf'],
  ['text/plain', 'in!part-2'],
])('gives an inline %s part that is RTF, byte for byte', async (type, path) => {
  const rtf = '{\\rtf1 caf\xe9\r\n}';
  expect(await membersOf(mail([`Content-Type: ${type}\r\n\r\n${rtf}`]))).toEqual([rtfAt(path, bytes(rtf))]);
});

it('skips a mail with no attachment as a whole', async () => {
  expect(await membersOf(bytes(MAIL_HEADERS, '\r\nHello'))).toEqual([
    { type: 'skipped', path: 'in', description: 'a mail message' },
  ]);
});

describe('a mail that is cut off', () => {
  it.each([
    ['RTF', SAMPLE_RTF],
    ['zip', zip({ 'b.rtf': SAMPLE_RTF })],
  ])('gives the attachments before a truncated %s, and one error', async (_, content) => {
    const input = mail([attachment('a.doc', SAMPLE_RTF), attachment('b', content)]).subarray(0, -40);
    expect(await membersOf(input)).toEqual([rtfAt('in!a.doc'), CUT_OFF]);
  });

  it('still gives a last attachment that is whole', async () => {
    const withoutEnd = (input: Buffer): Buffer => input.subarray(0, input.lastIndexOf('--outer--'));
    expect(await membersOf(withoutEnd(MAIL))).toEqual([rtfAt('in!a.doc'), CUT_OFF]);
    const zipped = mail([attachment('a.zip', zip({ 'a.rtf': SAMPLE_RTF }))]);
    expect(await membersOf(withoutEnd(zipped))).toEqual([rtfAt('in!a.zip!a.rtf'), CUT_OFF]);
  });

  it('gives one error wherever the cut falls in a forwarded mail', async () => {
    const forwarded = mail([`Content-Type: message/rfc822\r\n\r\n${MAIL.toString()}`], 'forward');
    for (let end = MAIL_HEADERS.length; end < forwarded.length - 2; end += 7) {
      const members = await membersOf(forwarded.subarray(0, end));
      expect(members.filter(({ type }) => type === 'error')).toEqual([CUT_OFF]);
    }
  });

  it('is noticed in a mail that is one attachment', async () => {
    expect(await membersOf(bytes(MAIL_HEADERS, attachment('a.doc', SAMPLE_RTF)).subarray(0, -9))).toEqual([CUT_OFF]);
  });
});

it('charges for a flood of empty lines', async () => {
  const input = bytes(MAIL_HEADERS, '\n'.repeat(10_000));
  expect(await membersOf(input, { maxUnpackedBytes: 100_000 })).toMatchObject([{ code: 'limit' }]);
});

it('gives one error for a flood of parts', async () => {
  expect(await membersOf(mail(Array<string>(10_001).fill('')))).toMatchObject([
    { code: 'limit', message: expect.stringContaining('--max-members') },
  ]);
});
