/** Control words that stand for one character. */
export const NAMED_CHARACTERS: Readonly<Record<string, number>> = {
  tab: 0x09,
  enspace: 0x2002,
  emspace: 0x2003,
  qmspace: 0x2005,
  zwbo: 0x200b,
  zwnj: 0x200c,
  zwj: 0x200d,
  ltrmark: 0x200e,
  rtlmark: 0x200f,
  endash: 0x2013,
  emdash: 0x2014,
  lquote: 0x2018,
  rquote: 0x2019,
  ldblquote: 0x201c,
  rdblquote: 0x201d,
  bullet: 0x2022,
  zwnbo: 0x2060,
};

/** Control symbols that stand for one character: `\-`, `\_` and `\~`. */
export const SYMBOL_CHARACTERS: Readonly<Record<number, number>> = { 0x2d: 0xad, 0x5f: 0x2011, 0x7e: 0xa0 };

/** Destinations whose text a reader sees, and which therefore start in the default font. */
export const PROSE_DESTINATIONS: ReadonlySet<string> = new Set(
  `rtf field fldrslt result footnote annotation listtext pntext shptxt dptxbxtext
   header headerl headerr headerf footer footerl footerr footerf`.split(/\s+/),
);
