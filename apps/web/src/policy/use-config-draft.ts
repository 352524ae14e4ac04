import { useState } from 'react';
import { asJson, parseParams, type Settings } from './settings';

export interface ConfigDraft {
  /** Its `params` are the last that could be read. */
  settings: Settings;
  json: string;
  jsonFault: string | undefined;
  change: (changes: Partial<Settings>) => void;
  typeJson: (text: string) => void;
}

/** Keeps the form and the JSON view in step, without reformatting what is being typed. */
export function useConfigDraft(initial: Settings): ConfigDraft {
  const [settings, setSettings] = useState(initial);
  const [typed, setTyped] = useState<{ text: string; fault?: string }>();
  return {
    settings,
    json: typed?.text ?? asJson(settings.params),
    jsonFault: typed?.fault,
    change(changes) {
      setSettings((present) => ({ ...present, ...changes }));
      if (changes.params) setTyped(undefined);
    },
    typeJson(text) {
      const parsed = parseParams(text);
      setTyped({ text, fault: 'fault' in parsed ? parsed.fault : undefined });
      if ('params' in parsed) setSettings((present) => ({ ...present, ...parsed }));
    },
  };
}
