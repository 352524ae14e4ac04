/** Query parameters that grant access: an account's token, and that of a share link. */
export const SECRET_PARAMETERS = ['access_token', 'token'];

// A mistyped address may have it after any character, and percent-encoded within another parameter.
const SECRET_PARAMETER =
  /([?&#;]?)(?:access(?:_|%(?:25)*5f)|(?<!\w)|(?<=%(?:25)?[\da-f]{2}))token(?:=|%(?:25)*3d)([^&#\s"']*)(&?)/gi;
const USER_AND_PASSWORD = /(:\/\/?)[^\s/]*@/g;
// A password with a bare slash makes the address unreadable, and is no less secret.
const UNESCAPED_PASSWORD = /(:\/\/?)[^\s/:[]*:(?!\d+[/?#])\S*@/g;

/** The values of the secret parameters, wherever in an address they stand. */
export function tokensIn(address: string): string[] {
  return [...address.matchAll(SECRET_PARAMETER)].map(([, , value = '']) => value);
}

export function withoutTokens(text: string): string {
  const shorter = text.replace(SECRET_PARAMETER, (_match, before: string, _value, more: string) =>
    more && (before === '?' || before === '#') ? before : more,
  );
  return shorter === text ? text : withoutTokens(shorter);
}

/** Text, with tokens and passwords taken out of whatever in it looks like an address. */
export function withoutSecrets(text: string): string {
  const shorter = withoutTokens(text.replace(UNESCAPED_PASSWORD, '$1').replace(USER_AND_PASSWORD, '$1'));
  return shorter === text ? text : withoutSecrets(shorter);
}
