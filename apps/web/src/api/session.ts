import { useQuery, type UseQueryResult } from '@tanstack/react-query';
import { api, ask, type Schema, setCsrfToken } from './client';
import { loadVocabularies } from './load-vocabularies';
import { queryClient, SESSION_KEY } from './query-client';

export type Account = Schema<'Account'>;

export function useSession(): UseQueryResult<Account | null> {
  return useQuery({
    queryKey: SESSION_KEY,
    staleTime: 60_000,
    queryFn: async () => {
      // The shell waits for this, so every page has the vocabularies.
      const [{ account }] = await Promise.all([ask(api.GET('/api/session')), loadVocabularies()]);
      setCsrfToken(account?.csrf_token);
      return account;
    },
  });
}

/** Null for the public. The shell shows no page before this is known. */
export function useAccount(): Account | null {
  return useSession().data ?? null;
}

export async function signIn(body: Schema<'Credentials'>): Promise<void> {
  enter(await ask(api.POST('/api/session', { body })));
}

export function enter(account: Account): void {
  setCsrfToken(account.csrf_token);
  queryClient.setQueryData(SESSION_KEY, account);
}

/** Loads the site afresh, so that nothing that the user could see stays in memory. */
export async function signOut(): Promise<void> {
  await ask(api.DELETE('/api/session'));
  location.assign('/');
}

/** What the server has been set up with. */
export function useSiteOptions(): {
  provider: string | null;
  is_connected: boolean;
  sends_mail: boolean;
  gives_dois: boolean;
} {
  const { data } = useQuery({ queryKey: ['site-options'], queryFn: () => ask(api.GET('/api/session')) });
  return data ?? { provider: null, is_connected: false, sends_mail: false, gives_dois: false };
}
