import { Box } from '@mantine/core';
import type { ReactNode } from 'react';
import { useAccount } from '../api/session';
import { Page } from '../shared/Page';
import { PasswordSection } from './PasswordSection';
import { TokensSection } from './TokensSection';

export function AccountPage(): ReactNode {
  const account = useAccount();
  return (
    <Box maw={760} mx="auto">
      <Page title="Account and tokens" about={account && `${account.name} · ${account.email}`}>
        <PasswordSection />
        <TokensSection />
      </Page>
    </Box>
  );
}
