const REMOTE_SCHEME = /(?<![a-z])(https?|ftps?|mhtml|ms-\w{1,20}):/i;

/** Schemes that hand their target to a program on the reader's machine, not to a browser. */
const PROGRAM_SCHEME = /^(ms-[\w-]{1,30}|search(-ms)?|mhtml|(java|vb)script|script|shell):/i;

/** The host of `\\host`, `\\?\UNC\host`, `file://host`, and of a share inside a `file:///` URL. */
const SHARE = /^(?:file:[\\/]{4,}|(?:file:)?[\\/]{2}(?:[.?][\\/]unc[\\/])?)(?![.?][\\/])([^\\/]+)/i;

/** A domain, a WebDAV port, an IPv6 address, or an IPv4 address that is written as one number. */
const OUTSIDE_HOST = /[.@[]|^(\d+|0x[\da-f]+)$/i;

/** A URL, or a share on a host that is not a plain name on the local network. */
export function isRemote(target: string): boolean {
  return REMOTE_SCHEME.test(target) || isRemoteShare(target);
}

/** A click on it starts a program, or offers the reader's Windows credentials to a host. */
export function isRiskyHyperlink(target: string): boolean {
  // `//host/page` is an address copied from a web page.
  return PROGRAM_SCHEME.test(target.trimStart()) || (!target.startsWith('//') && isRemoteShare(target));
}

function isRemoteShare(target: string): boolean {
  const host = SHARE.exec(target.replace(/^[\s"]+/, ''))?.[1];
  return host !== undefined && OUTSIDE_HOST.test(host);
}
