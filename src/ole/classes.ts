export interface Abuse {
  /** The class, in words that fit "an embedded …". */
  what: string;
  /** Vulnerabilities that the class is associated with. Its presence alone proves no exploit. */
  cves: string[];
}

const OLE = '-0000-0000-C000-000000000046';

const CLASS_BY_CLSID: ReadonlyMap<string, string> = new Map([
  [`00000300${OLE}`, 'OLE2Link'],
  [`0003000C${OLE}`, 'Package'],
  ['F20DA720-C02F-11CE-927B-0800095AE340', 'Package'],
  [`0003000A${OLE}`, 'PBrush'],
  [`0003000B${OLE}`, 'Equation'],
  [`00021700${OLE}`, 'Equation.2'],
  [`0002CE02${OLE}`, 'Equation.3'],
  [`0002CE03${OLE}`, 'Equation.DSMT4'],
  [`00020900${OLE}`, 'Word.Document.6'],
  [`00020901${OLE}`, 'Word.Picture.6'],
  [`00020906${OLE}`, 'Word.Document.8'],
  [`00020907${OLE}`, 'Word.Picture.8'],
  ['F4754C9B-64F5-4B40-8AF4-679732AC0607', 'Word.Document.12'],
  ['18A06B6B-2F3F-4E2B-A611-52BE631B2D22', 'Word.DocumentMacroEnabled.12'],
  [`00020810${OLE}`, 'Excel.Sheet.5'],
  [`00020820${OLE}`, 'Excel.Sheet.8'],
  [`00020821${OLE}`, 'Excel.Chart.8'],
  [`00020830${OLE}`, 'Excel.Sheet.12'],
  [`00020832${OLE}`, 'Excel.SheetMacroEnabled.12'],
  [`00020833${OLE}`, 'Excel.SheetBinaryMacroEnabled.12'],
  ['64818D10-4F9B-11CF-86EA-00AA00B929E8', 'PowerPoint.Show.8'],
  ['64818D11-4F9B-11CF-86EA-00AA00B929E8', 'PowerPoint.Slide.8'],
  ['CF4F55F4-8F87-4D47-80BB-5808164BB3F8', 'PowerPoint.Show.12'],
  ['88D969EC-8B8B-4C3D-859E-AF6CD158BE0F', 'Msxml2.SAXXMLReader.5.0'],
  ['88D96A0C-F192-11D4-A65F-0040963251E5', 'Msxml2.SAXXMLReader.6.0'],
  ['3050F4D8-98B5-11CF-BB82-00AA00BDCE0B', 'htafile'],
  ['25336920-03F9-11CF-8FD0-00AA00686F13', 'htmlfile'],
  ['EAB22AC3-30C1-11CF-A7EB-0000C05BAE0B', 'Shell.Explorer.1'],
  ['8856F961-340A-11D0-A96B-00C04FD705A2', 'Shell.Explorer.2'],
  ['D27CDB6E-AE6D-11CF-96B8-444553540000', 'ShockwaveFlash.ShockwaveFlash'],
  ['BDD1F04B-858B-11D1-B16A-00C0F0283628', 'MSComctlLib.ListViewCtrl.2'],
  ['996BF5E0-8044-4650-ADEB-0B013914E99C', 'MSComctlLib.ListViewCtrl.2'],
  ['C74190B6-8589-11D1-B16A-00C0F0283628', 'MSComctlLib.TreeCtrl.2'],
  ['9181DC5F-E07D-418A-ACA6-8EEA1ECB8E9E', 'MSComctlLib.TreeCtrl.2'],
  ['1EFB6596-857C-11D1-B16A-00C0F0283628', 'MSComctlLib.TabStrip.2'],
  ['66833FE6-8583-11D1-B16A-00C0F0283628', 'MSComctlLib.Toolbar.2'],
  ['DD9DA666-8594-11D1-B16A-00C0F0283628', 'MSComctlLib.ImageComboCtl.2'],
  ['A08A033D-1A75-4AB6-A166-EAD02F547959', 'otkloadr.WRAssembly.1'],
  ['05741520-C4EB-440A-AC3F-9643BBC9F847', 'otkloadr.WRLoader.1'],
  ['44F9A03B-A3EC-4F3B-9364-08E0007F21DF', 'Control.TaskSymbol.1'],
  ['0E59F1D5-1FBE-11D0-8FF2-00A0D10038BC', 'MSScriptControl.ScriptControl.1'],
  ['00000535-0000-0010-8000-00AA006D2EA4', 'ADODB.Recordset'],
  ['06290BD2-48AA-11D2-8432-006008C3FBFC', 'scriptletfile'],
  ['06290BD3-48AA-11D2-8432-006008C3FBFC', 'script'],
  ['ECABB0C7-7F19-11D2-978E-0000F8757E2A', 'soap'],
]);

/** A Package is not listed: it is how every attachment is stored, and only its payload tells. */
const ABUSED_CLASSES: readonly (readonly [className: RegExp, what: string, ...cves: string[]])[] = [
  [/^equation(\.[23])?$/i, 'Equation Editor object', 'CVE-2017-11882', 'CVE-2018-0798', 'CVE-2018-0802'],
  [/^(ole2link|stdolelink)$/i, 'OLE link', 'CVE-2017-0199', 'CVE-2017-8570', 'CVE-2017-8759'],
  [/^htafile$/i, 'HTML application', 'CVE-2017-0199'],
  [/^htmlfile$/i, 'MSHTML document', 'CVE-2018-8174', 'CVE-2021-40444'],
  [/^script(letfile)?$/i, 'scriptlet', 'CVE-2017-8570'],
  [/^soap$/i, 'SOAP moniker', 'CVE-2017-8759'],
  [/^shell\.explorer\b/i, 'web browser control'],
  [/^shockwaveflash\./i, 'Flash object', 'CVE-2018-4878'],
  [/^mscomctllib\.(listview|tree)ctrl\b/i, 'ListView or TreeView control', 'CVE-2012-0158'],
  [/^mscomctllib\.(tabstrip|toolbar)\b/i, 'TabStrip or Toolbar control', 'CVE-2012-1856'],
  [/^mscomctllib\.imagecomboctl\b/i, 'ImageCombo control', 'CVE-2014-1761'],
  [/^otkloadr\./i, 'otkloadr control', 'CVE-2015-1641'],
  [/^control\.tasksymbol\b/i, 'TaskSymbol control', 'CVE-2015-2424'],
  [/^(msscriptcontrol\.)?scriptcontrol\b/i, 'script control', 'CVE-2015-0097'],
  [/^adodb\.recordset\b/i, 'ADODB recordset', 'CVE-2015-0097'],
];

/** The ProgID of a well-known CLSID, which may be in any letter case and in braces. */
export function classOfClsid(clsid: string): string | undefined {
  return CLASS_BY_CLSID.get(clsid.replace(/[{}]/g, '').toUpperCase());
}

/** What exploits a class is associated with. The CLSID goes first, since it decides which code Windows loads. */
export function knownAbuse(className: string | undefined, clsid: string | undefined): Abuse | undefined {
  for (const name of [classOfClsid(clsid ?? ''), className?.trim()]) {
    const [, what, ...cves] = ABUSED_CLASSES.find(([pattern]) => pattern.test(name ?? '')) ?? [];
    if (what) return { what, cves };
  }
  return undefined;
}
