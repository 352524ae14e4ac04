import { TextInput } from '@mantine/core';
import type { ReactNode } from 'react';
import { type SettingsProps, slugFrom } from './settings';

/** While a community is new, its short name follows its name until someone types another. */
export function NameFields({ settings, change, isNew }: SettingsProps & { isNew?: boolean }): ReactNode {
  const follows = isNew && settings.slug === slugFrom(settings.title);
  return (
    <>
      <TextInput
        label="Name"
        required
        maxLength={250}
        value={settings.title}
        onChange={({ currentTarget: { value: title } }) => {
          change(follows ? { title, slug: slugFrom(title) } : { title });
        }}
      />
      <TextInput
        label="Short name (slug)"
        description={`Part of its web address: letters, digits, hyphens and underscores.${isNew ? '' : ' If you change it, old links stop working.'}`}
        required
        maxLength={100}
        pattern="[A-Za-z0-9_\-]+"
        title="Letters, digits, hyphens and underscores"
        value={settings.slug}
        onChange={(event) => {
          change({ slug: event.currentTarget.value });
        }}
      />
    </>
  );
}
