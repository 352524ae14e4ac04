import type { ReactNode } from 'react';
import { RunList } from '../../checks/RunList';
import { Field } from '../fields/Field';
import { Section } from '../fields/Section';
import { useDeposit } from '../use-deposit';

export function AllChecks(): ReactNode {
  const checks = useDeposit((deposit) => (deposit.untouched ? undefined : deposit.checks));
  const revisionId = useDeposit(({ draft }) => draft?.revision_id);
  const hasFindings = useDeposit(({ findings }) => findings.some(({ place }) => place.section === 'checks'));
  if (!checks || (checks.hits.length === 0 && !hasFindings)) return null;
  return (
    <Section id="checks" about="As of the last save.">
      <Field input="checks" findingsFirst>
        <RunList checks={checks} revisionId={revisionId} />
      </Field>
    </Section>
  );
}
