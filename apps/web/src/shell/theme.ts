import { createTheme, type CSSVariablesResolver } from '@mantine/core';

export const theme = createTheme({
  primaryColor: 'ink',
  primaryShade: 7,
  // Shade 7 of each is dark enough for white text on it, and for text on white.
  colors: {
    ink: [
      '#eef4fb',
      '#dce8f5',
      '#b5cfeb',
      '#8bb4e1',
      '#5f97d2',
      '#3b7cc0',
      '#2a65a3',
      '#1c4e80',
      '#173f68',
      '#113050',
    ],
    red: [
      '#fff1f0',
      '#ffe0de',
      '#ffc1bc',
      '#fb9891',
      '#ef6a62',
      '#de4139',
      '#c5271f',
      '#b01f18',
      '#931812',
      '#76120d',
    ],
    yellow: [
      '#fff9e6',
      '#fff1c2',
      '#fde28a',
      '#f5cd55',
      '#e0b02a',
      '#bf8f0c',
      '#8f6600',
      '#7d5800',
      '#684800',
      '#523800',
    ],
    green: [
      '#edfaf0',
      '#d8f3df',
      '#b0e5bf',
      '#80d298',
      '#4fb970',
      '#2b9a50',
      '#1a7f3c',
      '#166c33',
      '#115829',
      '#0c431f',
    ],
  },
  defaultRadius: 'md',
  cursorType: 'pointer',
  respectReducedMotion: true,
  headings: {
    fontWeight: '600',
    sizes: {
      h1: { fontSize: '1.75rem' },
      h2: { fontSize: '1.25rem' },
      h3: { fontSize: '1.05rem' },
      h4: { fontSize: '1rem' },
    },
  },
  components: {
    Badge: { defaultProps: { variant: 'light', tt: 'none', fw: 600 } },
    Card: { defaultProps: { withBorder: true } },
    Modal: {
      defaultProps: { closeButtonProps: { 'aria-label': 'Close' } },
      styles: { title: { fontWeight: 600 } },
    },
    Notification: { defaultProps: { closeButtonProps: { 'aria-label': 'Dismiss' } } },
  },
});

/** The library's greys are too pale for WCAG AA. */
export const contrast: CSSVariablesResolver = () => ({
  variables: {},
  dark: {},
  light: {
    '--mantine-color-dimmed': '#565f69',
    '--mantine-color-placeholder': '#69727c',
    '--mantine-color-text': '#1f2328',
    '--mantine-color-error': 'var(--mantine-color-red-7)',
    '--mantine-color-gray-light-color': '#424a53',
    '--mantine-color-gray-filled': '#565f69',
  },
});
