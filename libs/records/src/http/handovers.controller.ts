import { Controller, Param, Put } from '@nestjs/common';
import { AdminOnly, Answers, DtoBody, type SignedIn, TextField, Who } from '#kernel';
import { Handovers } from '../application/handovers.js';

class NewOwner {
  @TextField({ max: 100 }) user!: string;
}

@Controller('api/admin/records/:id')
@AdminOnly()
export class HandoversController {
  constructor(private readonly handovers: Handovers) {}

  @Put('owner')
  @Answers(204, 'Hand a record, with all its versions and requests, to another owner')
  handOver(
    @Who() caller: SignedIn,
    @Param('id') id: string,
    @DtoBody(NewOwner) { user }: NewOwner,
  ): Promise<void> {
    return this.handovers.handOver(caller, id, user);
  }
}
