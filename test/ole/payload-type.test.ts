import { expect, it } from 'vitest';
import { payloadType } from '../../src/ole/index.js';
import { bytes, utf16 } from '../support/ole.js';

it.each([
  ['a.pdf.EXE', 'executable'],
  ['a.vbs. . ', 'script'],
  ['C:\\work\\a.lnk', 'shortcut'],
  ['a.exe.txt', undefined],
  ['exe', undefined],
  ['...', undefined],
  [undefined, undefined],
])('takes the name %j for %s', (name, type) => expect(payloadType(name, bytes('harmless'))).toBe(type));

it.each([
  ['MZ\x90\0', 'executable'],
  ['L\0\0\0\x01\x14\x02\0', 'shortcut'],
  ['\xef\xbb\xbf[InternetShortcut]', 'shortcut'],
  ['<?xml version="1.0"?><scriptlet>', 'script'],
  ['\xff\xfe' + utf16('@echo off').toString('latin1'), 'script'],
  ['Set shell = CreateObject("WScript.Shell")', 'script'],
  ['MZ is a make of motorcycle', undefined],
  ['<html><script></script></html>', undefined],
])('takes the content %j for %s', (content, type) => expect(payloadType('a.txt', bytes(content))).toBe(type));
