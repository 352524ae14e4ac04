import { Box, Group, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { useAccount, useSiteOptions } from '../api/session';
import { Page } from '../shared/Page';
import { FormSection } from '../shared/Section';
import { PasswordSection } from './PasswordSection';
import { ProviderButton } from './ProviderButton';
import { TokensSection } from './TokensSection';

export function AccountPage(): ReactNode {
  const account = useAccount();
  const { provider, is_connected } = useSiteOptions();
  return (
    <Box maw={760} mx="auto">
      <Page title="Account and tokens" about={[account?.name, account?.email].filter(Boolean).join(' · ')}>
        {account?.email && <PasswordSection />}
        {provider && account?.email && (
          <FormSection title="Single sign-on">
            {is_connected ? (
              <Text size="sm">You can sign in with {provider}.</Text>
            ) : (
              <>
                <Text size="sm">
                  If {provider} vouches for your address, you can connect it and sign in there from now on.
                </Text>
                <Group>
                  <ProviderButton verb="Connect" from="/account" />
                </Group>
              </>
            )}
          </FormSection>
        )}
        <TokensSection />
      </Page>
    </Box>
  );
}
