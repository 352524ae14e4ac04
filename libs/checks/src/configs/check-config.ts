import { randomUUID } from 'node:crypto';
import { Column, Entity, Index, PrimaryColumn } from 'typeorm';
import type { ConfigSettings, TargetType } from '#catalogue';
import type { Problem } from '#rules';
import { weightOf } from './weight.js';

/** One state of a config. It never changes, and outlives the config, so that an old run can be explained. */
@Entity('check_config_revisions')
export class ConfigRevision {
  @PrimaryColumn('uuid') configId!: string;
  @PrimaryColumn('integer') revision!: number;
  /** Null for an instance-wide config. */
  @Column('uuid', { nullable: true }) communityId!: string | null;
  @Column('json') settings!: ConfigSettings;
  @Column('json') warnings!: Problem[];
  /** Stored, so that a gate still holds when the check's code is missing. */
  @Column('boolean') required!: boolean;
  @Column('integer', { default: 0 }) ruleCount!: number;
  /** Of its settings and warnings. */
  @Column('integer', { default: 0 }) weight!: number;
  @Index('check_config_revisions_author') @Column('bigint', { nullable: true }) authorId!: string | null;
  @Column('timestamptz') created = new Date();
}

/** A check with parameters in a community. It points at its present revision. */
@Entity('check_configs')
export class CheckConfig {
  @PrimaryColumn('uuid') id: string = randomUUID();
  @Index('check_configs_community') @Column('uuid', { nullable: true }) communityId!: string | null;
  /** The parent community that set it, whose managers alone may change it. */
  @Column('uuid', { nullable: true }) managedBy!: string | null;
  @Column('integer') revision = 0;
  // Copied from the revision, to find the configs that apply without reading their rules.
  @Column('text') checkId!: string;
  @Column('boolean') enabled!: boolean;
  @Column('text') targetType!: TargetType;
  @Column('double precision') position!: number;
  @Column('timestamptz') created = new Date();

  static in(communityId: string | null, managedBy: string | null = null): CheckConfig {
    return Object.assign(new CheckConfig(), { communityId, managedBy });
  }

  revise(next: Pick<ConfigRevision, 'settings' | 'warnings' | 'required' | 'authorId'>): ConfigRevision {
    this.revision += 1;
    this.checkId = next.settings.check_id;
    this.enabled = next.settings.enabled;
    this.targetType = next.settings.target_type;
    this.position = next.settings.order;
    const { rules } = next.settings.params;
    return Object.assign(new ConfigRevision(), next, {
      ruleCount: Array.isArray(rules) ? rules.length : 0,
      weight: weightOf(next.settings) + weightOf(next.warnings),
      configId: this.id,
      revision: this.revision,
      communityId: this.communityId,
    });
  }
}
