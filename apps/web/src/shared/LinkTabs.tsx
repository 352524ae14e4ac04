import type { ReactNode } from 'react';
import { NavLink } from 'react-router';

export interface LinkTab {
  to: string;
  label: ReactNode;
  /** Current only on exactly this path, not on those below it. */
  end?: boolean;
}

/** Tabs that are pages of their own, and so can be linked to. */
export function LinkTabs({ label, tabs }: { label: string; tabs: (LinkTab | false)[] }): ReactNode {
  return (
    <nav className="link-tabs" aria-label={label}>
      {tabs.map(
        (tab) =>
          tab && (
            <NavLink key={tab.to} to={tab.to} end={tab.end}>
              {tab.label}
            </NavLink>
          ),
      )}
    </nav>
  );
}
