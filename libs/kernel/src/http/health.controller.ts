import { Controller, Get } from '@nestjs/common';
import { Type } from '@sinclair/typebox';
import sql from 'sql-template-tag';
import { Database } from '../database/database.js';
import { Public } from './parameters.js';
import { Answers } from './responses.js';

@Controller('api/health')
export class HealthController {
  constructor(private readonly db: Database) {}

  @Get()
  @Public()
  @Answers(200, 'Whether the database answers', Type.Object({ status: Type.String() }))
  async health(): Promise<{ status: string }> {
    await this.db.query(sql`SELECT 1`);
    return { status: 'ok' };
  }
}
