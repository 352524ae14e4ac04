import { PasswordInput, type PasswordInputProps } from '@mantine/core';
import type { ReactNode } from 'react';

export function NewPassword(props: PasswordInputProps): ReactNode {
  return (
    <PasswordInput
      description="At least 8 characters."
      minLength={8}
      autoComplete="new-password"
      {...props}
    />
  );
}
