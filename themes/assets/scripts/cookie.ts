const year = 365 * 24 * 60 * 60;

/** Keeps a choice for the server, which then sends the next page with it, so that nothing flashes. An empty value forgets it. */
export function remember(name: string, value: string): void {
  document.cookie = `tungsten_${name}=${value}; path=${document.documentElement.dataset.home}; max-age=${value ? year : 0}; samesite=lax`;
}

export const recall = (name: string): string => new RegExp(`(?:^|; )tungsten_${name}=([^;]*)`).exec(document.cookie)?.[1] ?? "";
