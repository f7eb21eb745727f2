export type PayloadType = 'executable' | 'script' | 'shortcut';

const EXTENSIONS: Readonly<Record<PayloadType, RegExp>> = {
  executable: /^(exe|com|scr|pif|cpl|dll|ocx|sys|wll|xll|msi|msp|msix|appx|jar)$/,
  script: /^(bat|cmd|vb|vbs|vbe|js|jse|wsf|wsh|wsc|sct|hta|ps1|psm1|chm|msc|reg|inf|py|pyw|sh)$/,
  shortcut: /^(lnk|url|scf|iqy|appref-ms|library-ms|settingcontent-ms)$/,
};

/** Tested on the start of the payload. A plain `<script>` is no sign, since ordinary web pages have one. */
const OPENINGS: readonly (readonly [RegExp, PayloadType])[] = [
  [/^MZ[^]{0,62}\0|^\x7fELF|^[\xce\xcf]\xfa\xed\xfe/, 'executable'],
  [/^L\0\0\0\x01\x14\x02\0|^\[InternetShortcut\]/i, 'shortcut'],
  [/^(#!\s?\/|#@~\^|\s*@echo off\b)|<(hta:application|scriptlet)\b|<job\s+id\b/i, 'script'],
  [/\b(CreateObject|ActiveXObject)\s{0,8}\(\s{0,8}["'](WScript\.Shell|Shell\.Application)/i, 'script'],
];
const OPENING_SIZE = 4096;

/** Whether a file runs code when it is opened, by its content or else by its name. */
export function payloadType(name: string | undefined, payload: Uint8Array): PayloadType | undefined {
  const opening = openingOf(payload);
  const byContent = OPENINGS.find(([pattern]) => pattern.test(opening))?.[1];
  const extension = extensionOf(name ?? '');
  return byContent ?? (Object.keys(EXTENSIONS) as PayloadType[]).find((type) => EXTENSIONS[type].test(extension));
}

function openingOf(payload: Uint8Array): string {
  const bytes = Buffer.from(payload.subarray(0, OPENING_SIZE));
  const isUtf16 = bytes[0] === 0xff && bytes[1] === 0xfe;
  return isUtf16 ? bytes.toString('utf16le', 2) : bytes.toString('latin1').replace(/^\xef\xbb\xbf/, '');
}

/** Windows drops dots and spaces from the end of a name, so `a.exe. ` runs. */
function extensionOf(name: string): string {
  let end = name.length;
  while (end > 0 && '. '.includes(name[end - 1]!)) end--;
  const dot = name.lastIndexOf('.', end - 1);
  return dot < 0 ? '' : name.slice(dot + 1, end).toLowerCase();
}
