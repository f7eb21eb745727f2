import { classOfClsid, isOrdinaryEquation, knownAbuse, type OleObject, payloadType } from '../ole/index.js';
import type { EmbeddedObject } from './facts.js';
import { addLink } from './links.js';
import { isRemote } from './remote.js';
import type { Scan } from './scan.js';

/** Judges one object. `updatesOnOpening` is its `\objupdate`. */
export function judgeObject(scan: Scan, ole: OleObject, object: EmbeddedObject, updatesOnOpening: boolean): void {
  const { offset, className, destination } = object;
  scan.addFinding('embedded-object', offset, className || 'no class');
  for (const problem of ole.problems) scan.addFinding('damaged-object', offset, problem);
  if (destination !== 'objdata') scan.addFinding('misplaced-object', offset, `\\${destination}`);
  const disagreement = classDisagreement(object);
  if (disagreement) scan.addFinding('class-mismatch', offset, disagreement);

  const abuse = knownAbuse(className, object.clsid) ?? knownAbuse(undefined, object.declaredClsid);
  const cves = abuse?.cves.length ? `associated with ${abuse.cves.join(', ')}` : undefined;
  if (abuse?.what.startsWith('Equation')) {
    const isPlain = !updatesOnOpening && !disagreement && /^Equation\b/.test(className) && ole.problems.length === 0;
    if (isPlain && isOrdinaryEquation(ole)) scan.addFinding('equation', offset);
    else scan.addFinding('abnormal-equation', offset, cves);
  } else if (abuse && (abuse.what !== 'OLE link' || updatesOnOpening)) {
    scan.addFinding('exploited-class', offset, cves ? `${abuse.what}, ${cves}` : abuse.what);
  }

  judgePackage(scan, ole, object);
  judgeLinks(scan, ole, offset);
}

/** Versions of one program count as one class: Word declares `Paint.Picture` and stores `PBrush`. */
function classDisagreement({ className, declaredClass, declaredClsid, clsid }: EmbeddedObject): string | undefined {
  const named: [where: string, name: string | undefined][] = [
    ['\\objclass', declaredClass],
    ['\\oleclsid', declaredClsid && classOfClsid(declaredClsid)],
    ['the header', className],
    ['the CLSID', clsid && classOfClsid(clsid)],
  ];
  // A link's own class says nothing of the class that it links to.
  const known = named.filter(([, name]) => name && !/^(ole2link|stdolelink)$/i.test(name));
  const programs = new Set(known.map(([, name]) => name!.toLowerCase().replace('pbrush', 'paint').split('.')[0]));
  return programs.size > 1 ? known.map(([where, name]) => `${where} says ${name}`).join(', ') : undefined;
}

function judgePackage(scan: Scan, { package: file }: OleObject, { offset, fileName }: EmbeddedObject): void {
  if (!file) return;
  if (file.command) return scan.addFinding('executable-payload', offset, `the command ${file.command.text}`);
  // The label is only what the user sees; Windows writes the file under one of the other names.
  const names = [file.unicodeTempPath, file.tempPath, file.unicodeSourcePath, file.sourcePath, file.label];
  const type = [fileName, ...names.map((name) => name?.text)]
    .map((name) => payloadType(name, file.payload))
    .find(Boolean);
  if (type) scan.addFinding('executable-payload', offset, `${fileName} (${type})`);
}

function judgeLinks(scan: Scan, ole: OleObject, offset: number): void {
  const targets = ole.monikers.map(({ kind, target }) => ({ via: kind as string, target: target.text }));
  if (ole.format === 'linked' && ole.topic) targets.push({ via: 'file', target: ole.topic.text });
  for (const { via, target } of targets) {
    addLink(scan, { kind: 'moniker', target, via, offset });
    if (via === 'item' && !isRemote(target)) continue;
    const isLocal = (via === 'file' || via === 'url') && !isRemote(target);
    scan.addFinding(isLocal ? 'linked-object' : 'remote-object', offset, target);
  }
}
