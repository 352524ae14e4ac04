/** Extensions are in lower case, and separated by white space. */
export interface FormatGroup {
  /** Extensions of open formats, and of those that a science has made its standard. */
  open: string;
  /** Extensions of proprietary formats, by the open ones to use in their place. */
  proprietary: Record<string, string>;
}

export const words = (text: string): string[] => text.split(/\s+/).filter(Boolean);

/** One group with all that these have, separated by single spaces. */
export function merged(...groups: FormatGroup[]): FormatGroup {
  const join = (...lists: string[]): string => lists.flatMap(words).join(' ');
  const proprietary: Record<string, string> = {};
  for (const [alternatives, extensions] of groups.flatMap((group) => Object.entries(group.proprietary)))
    proprietary[alternatives] = join(proprietary[alternatives] ?? '', extensions);
  return { open: join(...groups.map(({ open }) => open)), proprietary };
}
