import { Stack, Text } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import type { JsonObject } from '#rules';
import { api, ask } from '../../api/client';
import { Failure } from '../../shared/Failure';
import { FUNDERS, LICENCES, RESOURCE_TYPES, type Vocabulary } from '../../shared/vocabularies';
import { withKey } from '../edits';
import { RemarkList } from '../RemarkList';
import { outside, type Remark, within } from '../remarks';
import { SCHEMES } from '../rules/fields';
import { ChecklistItems } from './ChecklistItems';
import { ParameterInput } from './ParameterInput';
import type { Parameter } from './schema-fields';

interface Props {
  communityId: string | undefined;
  checkId: string;
  /** Those that `skip` can name. */
  rules: { id: string; title: string }[] | undefined;
  parameters: Parameter[];
  params: JsonObject;
  remarks: Remark[];
  onChange: (params: JsonObject) => void;
}

/** The schemas speak of ids. Where the form shows names instead, it explains them in its own words. */
function namedValues(members: Vocabulary): Record<string, [Vocabulary, string] | undefined> {
  return {
    'author-pids.types': [SCHEMES, 'One of these is enough. Organisations are judged only if ROR is chosen.'],
    'funding-info.funder': [FUNDERS, 'Choose one, or type the ROR ID of another.'],
    'license-type.types': [
      { cc: 'Any Creative Commons licence', osi: 'Any open-source licence (OSI)', ...LICENCES },
      'Choose from the list, or type the SPDX identifier of another licence.',
    ],
    'license-type.resource_types': [RESOURCE_TYPES, 'Leave it empty to judge all records.'],
    'required-approvals.users': [members, 'Instead of a role, the members whose approval counts.'],
  };
}

async function memberNames(id: string): Promise<Vocabulary> {
  const names: Vocabulary = {};
  for (let page = 1; ; page++) {
    const params = { path: { id }, query: { page, size: 100 } };
    const { hits, links } = await ask(api.GET('/api/communities/{id}/members', { params }));
    for (const { member } of hits.hits) names[member.id] = member.name;
    if (!links.next) return names;
  }
}

export function ParameterForm({
  communityId,
  checkId,
  rules,
  parameters,
  params,
  remarks,
  onChange,
}: Props): ReactNode {
  const members = useQuery({
    queryKey: ['member-names', communityId],
    queryFn: () => memberNames(communityId ?? ''),
    enabled: checkId === 'required-approvals',
  });
  const named = namedValues(members.data ?? {});
  if (rules) {
    named[`${checkId}.skip`] = [
      Object.fromEntries(rules.map(({ id, title }) => [id, title])),
      'Tick what this check should not ask for.',
    ];
    named[`${checkId}.resource_types`] = [RESOURCE_TYPES, 'Leave it empty to judge all records.'];
  }
  return (
    <Stack gap="md">
      {parameters.length === 0 && <Text c="dimmed">This check has no options of its own.</Text>}
      {parameters.map((parameter) => {
        const { key } = parameter;
        const [names, description = parameter.description] = named[`${checkId}.${key}`] ?? [];
        return (
          <Stack key={key} gap={6}>
            {checkId === 'checklist' && key === 'items' ? (
              <ChecklistItems
                value={params.items}
                onChange={(value) => onChange(withKey(params, key, value))}
              />
            ) : (
              <ParameterInput
                parameter={{ ...parameter, description }}
                names={names}
                value={Object.hasOwn(params, key) ? params[key] : undefined}
                onChange={(value) => onChange(withKey(params, key, value))}
              />
            )}
            <RemarkList remarks={within(remarks, key)} />
          </Stack>
        );
      })}
      <RemarkList
        remarks={outside(
          remarks,
          parameters.map(({ key }) => key),
        )}
      />
      {members.error && <Failure error={members.error} title="The members’ names could not be loaded" />}
    </Stack>
  );
}
