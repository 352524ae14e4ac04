import { Controller, Get } from '@nestjs/common';
import { type Static, Type } from '@sinclair/typebox';
import sql from 'sql-template-tag';
import { Database } from '../database/database.js';
import { Disk } from '../disk.js';
import { NoRoom, Unavailable } from '../errors.js';
import { Settings } from '../settings.js';
import { Public } from './parameters.js';
import { Answers } from './responses.js';

const PATIENCE_MS = 5000;

const HealthView = Type.Object({
  status: Type.String(),
  warning: Type.Optional(Type.String({ description: 'Only while uploads are refused for lack of space.' })),
});
type HealthView = Static<typeof HealthView>;

@Controller('api')
export class HealthController {
  private readonly disk: Disk;

  constructor(
    private readonly db: Database,
    settings: Settings,
  ) {
    this.disk = new Disk(settings);
  }

  @Get('ping')
  @Public()
  @Answers(200, 'The text "OK", while the process answers')
  ping(): string {
    return 'OK';
  }

  @Get('health')
  @Public()
  @Answers(200, 'Whether the database answers and has room', HealthView)
  async health(): Promise<HealthView> {
    let deadline: NodeJS.Timeout | undefined;
    const silence = new Promise<never>((_, reject) => {
      deadline = setTimeout(() => {
        reject(new Unavailable('The database or the disk does not answer.'));
      }, PATIENCE_MS);
    });
    try {
      return await Promise.race([this.examine(), silence]);
    } catch (error) {
      throw error instanceof NoRoom ? new Unavailable(error.message) : error;
    } finally {
      clearTimeout(deadline);
    }
  }

  private async examine(): Promise<HealthView> {
    await this.disk.requireRoomForDatabase(0);
    await this.db.query(sql`SELECT 1`);
    const { spare } = await this.disk.roomForFiles();
    if (spare > 0) return { status: 'ok' };
    return { status: 'ok', warning: 'The disk is down to its reserve, so uploads are refused.' };
  }
}
