import { Controller, Get, Param, Res } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import { Answers, type Caller, Public, QueryText, Who } from '#kernel';
import { Badges, type BadgeState } from '../badges.js';

const MAX_LABEL_LENGTH = 60;
const COLOURS: Partial<Record<BadgeState, string>> = {
  passed: 'brightgreen',
  failed: 'red',
  pending: 'yellow',
};

@Controller('api/records/:id/badge.svg')
export class BadgeController {
  constructor(private readonly badges: Badges) {}

  @Get()
  @Public()
  @Answers(200, "Show a published record's standing as an SVG image")
  async show(
    @Who() caller: Caller,
    @Param('id') id: string,
    @QueryText('community') community: string | undefined,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<string> {
    const { label, state } = await this.badges.of(caller, id, community);
    // Loaded on first use, since it brings font tables that no other route needs.
    const { makeBadge } = await import('badge-maker');
    void reply.headers({
      'content-type': 'image/svg+xml; charset=utf-8',
      'content-security-policy': "default-src 'none'",
      // Another site may show the public's badge, but not one that a visitor's cookie unlocks.
      'cross-origin-resource-policy': caller.id === null ? 'cross-origin' : 'same-origin',
      'cache-control': 'private, no-cache',
    });
    return makeBadge({ label: printable(label), message: state, color: COLOURS[state] ?? 'lightgrey' });
  }
}

/** XML has no way to write control codes, and the marks that reorder text could disguise the state. */
function printable(label: string): string {
  const characters = Array.from(
    label.replace(/[\p{Cc}\p{Bidi_Control}\p{Noncharacter_Code_Point}\s]+/gu, ' ').trim(),
  );
  return characters.slice(0, MAX_LABEL_LENGTH).join('') + (characters.length > MAX_LABEL_LENGTH ? '…' : '');
}
