import { Alert, Button, Code, Group, Text } from '@mantine/core';
import { useClipboard } from '@mantine/hooks';
import { KeyRound } from 'lucide-react';
import type { ReactNode } from 'react';

export function FreshToken({
  title,
  token,
  onDone,
}: {
  title: string;
  token: string;
  onDone: () => void;
}): ReactNode {
  const clipboard = useClipboard();
  return (
    <Alert icon={<KeyRound size={20} />} title={title}>
      <Text size="sm">Copy it now: it will not be shown again. Keep it as secret as a password.</Text>
      <Code
        display="block"
        my="xs"
        p="xs"
        fz="sm"
        bg="white"
        style={{ userSelect: 'all', wordBreak: 'break-all' }}
      >
        {token}
      </Code>
      {clipboard.error && (
        <Text size="sm" mb="xs">
          This browser does not let the page copy. Select the token and copy it yourself.
        </Text>
      )}
      <Group gap="xs">
        <Button
          size="xs"
          onClick={() => {
            clipboard.copy(token);
          }}
        >
          {clipboard.copied ? 'Copied' : 'Copy'}
        </Button>
        <Button size="xs" variant="default" onClick={onDone}>
          Hide it
        </Button>
      </Group>
    </Alert>
  );
}
