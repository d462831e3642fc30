/**
 * A URL without its data: `/notes/7?tab=x` is `/notes/*?tab`. A segment is data if it has a digit or an escape in it, or
 * if it ends a longer path with no other data and stands in `text`, as a product's name does in the link to it and on its page.
 */
export function routeOf(url: Pick<URL, 'protocol' | 'pathname' | 'search' | 'hash'>, text: string): string {
  if (!url.protocol.startsWith('http')) return 'no page';
  const plain = (words: string): string => words.toLowerCase().replace(/[^\p{L}\p{N}]+/gu, '');
  const pattern = (address: string): string => {
    const [path = '', search] = address.split('?');
    const segments = path.split('/').map((segment) => (/[\d%@]/.test(segment) ? '*' : segment));
    const last = plain(segments.at(-1)!);
    if (segments.length > 2 && !segments.includes('*') && last !== '' && plain(text).includes(last))
      segments[segments.length - 1] = '*';
    const names = [...new Set(new URLSearchParams(search).keys())].sort();
    return segments.join('/') + (names.length > 0 ? `?${names.join('&')}` : '');
  };
  const [, mark, inner] = /^(#!?)(\/.+)/.exec(url.hash) ?? [];
  return pattern(url.pathname + url.search) + (inner ? mark + pattern(inner) : '');
}
