import { Button } from '@mantine/core';
import type { ReactNode } from 'react';
import { useSiteOptions } from '../api/session';

/** Nothing, if the site has no OpenID provider. `from` is the page to come back to. */
export function ProviderButton({ verb, from }: { verb: string; from: string }): ReactNode {
  const { provider } = useSiteOptions();
  return (
    provider && (
      <Button component="a" href={`/api/session/oidc?from=${encodeURIComponent(from)}`} variant="default">
        {verb} {provider}
      </Button>
    )
  );
}
