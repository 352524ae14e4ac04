// Each is a whole label, as "name", "address" and "family" alone are mostly about other things.
const TELLING = {
  'e-mail addresses': 'e ?mail|courriel|correo( electronico)?',
  'phone numbers': '(tele|cell |mobile )?phone|mobile (number|no)|tel|telefon(o|nummer)?',
  "people's names":
    '(first|last|given|full|maiden|middle) ?name|surname|forename|(patient|participant|respondent|student|customer|employee) ?name|vorname|nachname|prenom|nom de famille|apellidos?',
  'dates of birth': 'dob|date of birth|birth ?(date|day)|geburtsdatum|date de naissance|fecha de nacimiento',
  'home addresses': '(home|street|postal|mailing|residential|patient|participant) address|anschrift',
  'IP addresses': 'ip address|ipaddress',
  'identity numbers':
    'ssn|social security|passport|national (id|insurance)|(nhs|ahv|bsn|cpf) (number|no|nr)|(patient|hospital) mrn|medical record|taxpayer id|drivers? (s )?licen[cs]e|personnummer|codice fiscale',
  'bank details': 'iban|bank account|credit ?card|card (number|no)',
};

const WHOSE =
  '((participant|patient|respondent|recipient|contact|customer|user|student|subject|parent|home|work|personal|private) ?)?';
const ENDING = '( ?(address|adresse|number|num|no|nr|id|\\d))?';

const PATTERNS = Object.entries(TELLING).map(
  ([what, label]) => [what, new RegExp(`^${WHOSE}(${label})${ENDING}$`)] as const,
);

/** What a column of this label may hold, if that is personal. */
export function personalDataBehind(label: string): string | undefined {
  const words = label
    .replace(/([a-z])([A-Z])/g, '$1 $2')
    .normalize('NFD')
    .replace(/\p{M}|\([^()]*\)/gu, '')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]+/gu, ' ')
    .trim();
  return PATTERNS.find(([, pattern]) => pattern.test(words))?.[0];
}
