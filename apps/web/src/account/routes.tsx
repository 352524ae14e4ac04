import type { RouteObject } from 'react-router';
import { SignInPage } from './SignIn';

export const accountRoutes: RouteObject[] = [{ path: 'sign-in', Component: SignInPage }];
