import type { Schema } from '../api/client';

type Community = Schema<'Community'>;

/** What the forms edit, flat, so that a change is one key. */
export type Settings = Omit<Community['access'], 'member_policy' | 'members_visibility'> &
  Required<Community['children']> & { slug: string; title: string; description: string };

export interface SettingsProps {
  settings: Settings;
  change: (changes: Partial<Settings>) => void;
}

export const NEW_SETTINGS: Settings = {
  slug: '',
  title: '',
  description: '',
  visibility: 'public',
  review_policy: 'closed',
  record_submission_policy: 'open',
  auto_accept: false,
  review_versions: false,
  allow: false,
  require_award: false,
  accept_reply: '',
  decline_reply: '',
};

export function settingsOf({ slug, metadata, access, children }: Community): Settings {
  const [title = '', description = ''] = [metadata.title, metadata.description].map((text) =>
    typeof text === 'string' ? text : '',
  );
  return { ...NEW_SETTINGS, ...access, ...children, slug, title, description };
}

/** Sets just these changes. The API replaces `metadata` whole, so they are laid over the present one. */
export function bodyOf(
  changes: Partial<Settings>,
  present: Community['metadata'] = {},
): Schema<'CommunityBody'> {
  const { slug, title, description, allow, require_award, accept_reply, decline_reply, ...access } = changes;
  return {
    slug,
    metadata: { ...present, title: title ?? present.title, description: description ?? present.description },
    access,
    children: { allow, require_award, accept_reply, decline_reply },
  };
}

export function slugFrom(title: string): string {
  const words =
    title
      .normalize('NFKD')
      .replace(/\p{M}/gu, '')
      .toLowerCase()
      .match(/[a-z0-9]+/g) ?? [];
  return words.join('-').slice(0, 100);
}
