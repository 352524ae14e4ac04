import { Alert, Button, Card, Fieldset, Group, Stack, Switch, Text, Title } from '@mantine/core';
import { Lock } from 'lucide-react';
import { type ReactNode, useMemo } from 'react';
import { Link, useNavigate } from 'react-router';
import { type JsonObject, reviewRules } from '#rules';
import { ApiError, type Schema } from '../api/client';
import { Failure } from '../shared/Failure';
import { counted } from '../shared/format';
import { AFTER_SAVING, LeaveGuard } from '../shared/LeaveGuard';
import { notifyDone } from '../shared/notify';
import { ConflictNotice } from './ConflictNotice';
import { Enforcement } from './Enforcement';
import { History } from './History';
import { parametersOf } from './params/schema-fields';
import { ParamsEditor } from './ParamsEditor';
import { PreviewPanel } from './Preview';
import { isLocked, type Policy } from './queries';
import { RemarkList } from './RemarkList';
import { outside, remarksFrom, remarksOf, within } from './remarks';
import { RequirementPicker } from './RequirementPicker';
import { changesFrom, type Config, type Settings, settingsOf } from './settings';
import { useConfigDraft } from './use-config-draft';
import { usePreview } from './use-preview';
import { useSaving } from './use-saving';
import { nameOfConfig } from './wording';

interface Props {
  /** Absent for an instance-wide config. */
  community?: Schema<'Community'>;
  policy: Policy;
  /** Absent for a new one. */
  config?: Config;
  initial: Settings;
}

export function ConfigEditor({ community, policy, config, initial }: Props): ReactNode {
  const navigate = useNavigate();
  const list = community ? `/communities/${community.slug}/checks` : '/admin/checks';
  const draft = useConfigDraft(initial);
  const { settings } = draft;
  const { params, target_type } = settings;
  const saving = useSaving(community?.id ?? null, config, ({ warnings }) => {
    notifyDone(
      warnings.length > 0 ? `Saved, with ${counted(warnings.length, 'warning')}.` : 'The check is saved.',
    );
    void navigate(list, AFTER_SAVING);
  });
  const { theirs } = saving;
  const base = saving.base ? settingsOf(saving.base) : initial;
  const edited = Object.keys(changesFrom(base, settings)).length > 0 || draft.jsonFault !== undefined;
  const readOnly = config !== undefined && isLocked(config, policy);

  const check = policy.checks.find(({ id }) => id === settings.check_id);
  const isRules = settings.check_id === 'metadata';
  const parameters = check && parametersOf(check.params_schema as JsonObject);
  const review = useMemo(() => isRules && reviewRules(params, target_type), [isRules, params, target_type]);
  const missing = (parameters ?? []).filter(({ key, required }) => required && params[key] === undefined);
  const ready = !draft.jsonFault && (review ? review.faults : missing).length === 0;
  const canPreview = community?.ui.permissions.can_manage === true && target_type === 'record';
  const trial = usePreview(community?.id ?? '', settings, isRules && ready && canPreview);

  const refusal = (saving.tried === settings ? saving.error : null) ?? trial.query.error;
  const saved = remarksFrom(edited ? [] : saving.base?.warnings, 'warning');
  const remarks = review
    ? [...remarksOf(review, params), ...outside(saved, ['params'])]
    : [
        ...remarksFrom(refusal instanceof ApiError ? refusal.errors : [], 'error'),
        ...(trial.query.data ? remarksFrom(trial.query.data.warnings, 'warning') : saved),
      ];
  const unready =
    isRules || draft.jsonFault
      ? 'Mend what is marked as an error before you save.'
      : `Fill in ${missing.map(({ label }) => `“${label}”`).join(' and ')} before you save.`;

  return (
    <Stack gap="lg">
      <div>
        <Title order={2}>
          {config ? nameOfConfig(base, policy.checks) : `New check: ${nameOfConfig(base, policy.checks)}`}
        </Title>
        <Text c="dimmed" size="sm">
          {isRules
            ? 'Each rule says when it applies and what it then requires.'
            : (check?.description ?? 'This check is no longer installed on the server.')}
        </Text>
      </div>
      {readOnly && (
        <Alert icon={<Lock size={20} />}>
          The parent community set this check, and only its managers can change it.
        </Alert>
      )}
      {isRules && !config && canPreview && (
        <Card bg="gray.0">
          <RequirementPicker communityId={community.id} policy={policy} brief />
        </Card>
      )}
      <ParamsEditor
        communityId={community?.id}
        draft={draft}
        check={check}
        parameters={parameters}
        remarks={within(remarks, 'params')}
        preview={trial.query.data}
        readOnly={readOnly}
      />
      <Fieldset variant="unstyled" miw={0} disabled={readOnly}>
        <Stack gap="sm">
          <Title order={3}>How it applies</Title>
          <Enforcement
            targets={community ? (check?.target_types.length ?? 0) : 1}
            settings={settings}
            onChange={draft.change}
          />
          <Switch
            label="The check is on"
            checked={settings.enabled}
            onChange={({ currentTarget }) => draft.change({ enabled: currentTarget.checked })}
          />
          <RemarkList remarks={outside(remarks, ['params'])} />
        </Stack>
      </Fieldset>
      {canPreview && (
        <Stack gap="xs" component="section" aria-label="Preview" aria-live="polite">
          <Title order={3}>Preview</Title>
          <PreviewPanel trial={trial} ofRules={isRules} ready={ready} />
        </Stack>
      )}
      {saving.error && <Failure error={saving.error} title="The check was not saved" />}
      {theirs && (
        <ConflictNotice
          base={base}
          mine={settings}
          theirs={settingsOf(theirs)}
          onSave={ready && !saving.isPending ? () => saving.save(settings, theirs) : undefined}
          onDiscard={() => {
            saving.startFrom(theirs);
            draft.change(settingsOf(theirs));
          }}
        />
      )}
      <Group gap="xs">
        {!readOnly && !theirs && (
          <Button disabled={!ready} loading={saving.isPending} onClick={() => saving.save(settings)}>
            Save the check
          </Button>
        )}
        <Button variant="default" component={Link} to={list}>
          Back to all checks
        </Button>
        {!ready && (
          <Text size="sm" c="dimmed">
            {unready}
          </Text>
        )}
      </Group>
      {config && (
        <Stack gap="xs">
          <Title order={3}>History</Title>
          <History config={config} onRestore={readOnly ? undefined : draft.change} />
        </Stack>
      )}
      <LeaveGuard when={() => edited}>Your changes to this check will be lost.</LeaveGuard>
    </Stack>
  );
}
