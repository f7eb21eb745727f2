import fc from 'fast-check';
import { expect, it } from 'vitest';
import { MISP_SEPARATOR, mispEnd, mispFiles, mispRules, mispStart } from '../../src/export/misp.js';
import { report, rtf, wordDocument } from '../support/rtf.js';

const DATE = new Date('2024-02-03T04:05:06Z');
const { file, rules } = report(wordDocument(), { path: '/home/analyst/a.rtf' });

function eventOf(someRules, samples, date = DATE) {
  const objects = [mispFiles(samples, date), mispRules(someRules, samples, date)].filter(Boolean);
  return JSON.parse(mispStart(date) + objects.join(MISP_SEPARATOR) + mispEnd('digest')).Event;
}

const attributesOf = ({ Attribute }) => Object.fromEntries(Attribute.map((one) => [one.object_relation, one]));
const uuidsOf = (event) => JSON.stringify(event).match(/(?<="uuid":")[^"]+/g);

it('is an unpublished event for the own organisation, even with no sample', () => {
  expect(eventOf([], [])).toMatchObject({
    date: '2024-02-03',
    timestamp: '1706933106',
    published: false,
    distribution: '0',
    Object: [],
  });
});

it("describes a sample by MISP's file template, without its folders", () => {
  const [object] = eventOf([], [file]).Object;
  expect(object).toMatchObject({ name: 'file', template_uuid: '688c46fb-5edb-40a3-8273-1af7923e2215' });
  expect(attributesOf(object)).toMatchObject({
    sha256: { type: 'sha256', value: file.sha256 },
    filename: { type: 'filename', value: 'a.rtf' },
    'size-in-bytes': { value: String(file.size) },
  });
});

it('marks a hash for detection only when the file has a finding above info', () => {
  const lure = report(rtf('{\\*\\template https://a.example/t.dot}'));
  const [harmless, flagged] = eventOf([], [file, { ...lure.file, findings: lure.findings }]).Object.map(attributesOf);
  expect([harmless.sha256.to_ids, flagged.sha256.to_ids]).toEqual([false, true]);
  expect(flagged.text.value).toContain('remote-template');
});

it('gives a yara object for each rule, which detects each distinct sample', () => {
  const event = eventOf(rules, [file, { ...file, path: 'copy.rtf' }, { path: 'b.rtf', sha256: 'b'.repeat(64) }]);
  const [first, second, ...yaras] = event.Object;
  expect(yaras.map((object) => attributesOf(object).yara)).toMatchObject(
    rules.map(({ text }) => ({ type: 'yara', value: text, to_ids: true })),
  );
  for (const object of yaras) {
    expect(object.template_uuid).toBe('b5acf82e-ecca-4868-82fe-9dbdf4d808c3');
    expect(object.ObjectReference).toMatchObject(
      [first, second].map(({ uuid }) => ({
        object_uuid: object.uuid,
        referenced_uuid: uuid,
        relationship_type: 'detects',
      })),
    );
  }
  expect(new Set(uuidsOf(event)).size).toBe(uuidsOf(event).length);
});

it('keeps every UUID when the path, the name and the date change', () => {
  const again = report(wordDocument(), { path: 'b.rtf', name: 'other', date: DATE });
  expect(uuidsOf(eventOf(again.rules, [again.file], new Date(0)))).toEqual(uuidsOf(eventOf(rules, [file])));
});

it('never gives an empty value or a name of several lines, which MISP refuses', () => {
  const property = fc.property(fc.string({ unit: 'binary-ascii' }), (path) => {
    for (const { value } of eventOf([], [{ path, sha256: file.sha256 }]).Object[0].Attribute)
      expect(value).toMatch(/^[!-~][ -~]*$/);
  });
  fc.assert(property, { seed: 1, numRuns: 200, examples: [[''], ['a/ '], ['a\nb']] });
});
