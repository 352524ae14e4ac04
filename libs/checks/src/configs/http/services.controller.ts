import { Controller, Delete, Get, Param, Post, Put } from '@nestjs/common';
import { type Static, Type } from '@sinclair/typebox';
import { AdminOnly, Answers, DtoBody, Settings, TextField, Timestamp } from '#kernel';
import type { RegisteredService } from '../service.js';
import { Services, shownUrl } from '../services.js';

class NewService {
  @TextField({ max: 100 }) name!: string;
  @TextField({ max: 2000 }) url!: string;
  @TextField({ max: 1000 }) secret!: string;
}

class ServiceChanges {
  @TextField({ max: 100, optional: true }) name?: string;
  @TextField({ max: 2000, optional: true }) url?: string;
  @TextField({ max: 1000, optional: true }) secret?: string;
}

const ServiceView = Type.Object(
  {
    name: Type.String(),
    url: Type.String({ description: 'A query is shown as `?***`.' }),
    created: Timestamp,
    links: Type.Object({ self: Type.String() }),
  },
  { title: 'Service' },
);
type ServiceView = Static<typeof ServiceView>;

@Controller('api/admin/services')
@AdminOnly()
export class ServicesController {
  constructor(
    private readonly services: Services,
    private readonly settings: Settings,
  ) {}

  @Post()
  @Answers(201, 'Register an outside service', ServiceView)
  async register(@DtoBody(NewService) details: NewService): Promise<ServiceView> {
    return this.view(await this.services.register(details));
  }

  @Get()
  @Answers(200, 'List the outside services, by name', Type.Array(ServiceView))
  async list(): Promise<ServiceView[]> {
    return (await this.services.list()).map((service) => this.view(service));
  }

  @Get(':name')
  @Answers(200, 'Read an outside service', ServiceView)
  async read(@Param('name') name: string): Promise<ServiceView> {
    return this.view(await this.services.get(name));
  }

  @Put(':name')
  @Answers(200, "Change an outside service's URL or secret", ServiceView)
  async change(
    @Param('name') name: string,
    @DtoBody(ServiceChanges) changes: ServiceChanges,
  ): Promise<ServiceView> {
    return this.view(await this.services.change(name, changes));
  }

  @Delete(':name')
  @Answers(204, 'Delete an outside service that no config names')
  delete(@Param('name') name: string): Promise<void> {
    return this.services.delete(name);
  }

  private view(service: RegisteredService): ServiceView {
    const { name, created } = service;
    const self = `${this.settings.apiUrl}/admin/services/${name}`;
    return { name, url: shownUrl(service), created, links: { self } };
  }
}
