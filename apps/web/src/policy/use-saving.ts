import { useMutation } from '@tanstack/react-query';
import { useState } from 'react';
import { ApiError } from '../api/client';
import { refreshAll } from '../api/query-client';
import { addConfig, changeConfig, type Home, readConfig } from './queries';
import { changesFrom, type Config, type Settings, settingsOf } from './settings';

export interface Saving {
  /** The revision that the edit started from; none for a new config. */
  base: Config | undefined;
  /** The newer revision that kept the last save from going through. */
  theirs: Config | undefined;
  isPending: boolean;
  error: Error | null;
  /** The settings that `error` is about. */
  tried: Settings | undefined;
  save: (settings: Settings, over?: Config) => void;
  startFrom: (config: Config) => void;
}

/** Sends only what the user has changed, so that saving over a newer revision keeps the rest of it. */
export function useSaving(home: Home, config: Config | undefined, onSaved: (saved: Config) => void): Saving {
  const [base, setBase] = useState(config);
  const [theirs, setTheirs] = useState<Config>();

  async function send({
    settings,
    over,
  }: {
    settings: Settings;
    over?: Config;
  }): Promise<Config | undefined> {
    if (!base) return addConfig(home, settings);
    const changes = changesFrom(settingsOf(base), settings);
    if (Object.keys(changes).length === 0) return base;
    try {
      return await changeConfig(over ?? base, changes);
    } catch (error) {
      if (!(error instanceof ApiError) || error.status !== 412) throw error;
      setTheirs(await readConfig(home, base.id));
      return undefined;
    }
  }

  const { mutate, isPending, error, variables } = useMutation({ mutationFn: send, onSuccess: refreshAll });
  return {
    base,
    theirs,
    isPending,
    error,
    tried: variables?.settings,
    save: (settings, over) => mutate({ settings, over }, { onSuccess: (saved) => saved && onSaved(saved) }),
    startFrom(newer) {
      setBase(newer);
      setTheirs(undefined);
    },
  };
}
