const REMOTE_SCHEME = /(?<![a-z])(https?|ftps?|mhtml|ms-\w{1,20}):/i;

/** The host of `\\host`, `\\?\UNC\host`, `file://host`, and of a share inside a `file:///` URL. */
const SHARE = /^(?:file:[\\/]{4,}|(?:file:)?[\\/]{2}(?:[.?][\\/]unc[\\/])?)(?![.?][\\/])([^\\/]+)/i;

/** A domain, a WebDAV port, an IPv6 address, or an IPv4 address that is written as one number. */
const OUTSIDE_HOST = /[.@[]|^(\d+|0x[\da-f]+)$/i;

/** A URL, or a share on a host that is not a plain name on the local network. */
export function isRemote(target: string): boolean {
  if (REMOTE_SCHEME.test(target)) return true;
  const host = SHARE.exec(target.replace(/^[\s"]+/, ''))?.[1];
  return host !== undefined && OUTSIDE_HOST.test(host);
}
