const list = ({ facts }) => ({
  diagnostics: Object.entries(facts).flatMap(([key, { members = [] }]) =>
    members.map(({ name, tables }) => ({ message: `${key} has ${name} with ${tables[0].labels}` })),
  ),
});
const described = {
  name: 'Lister',
  description: 'Lists the tables in archives.',
  reads: ['metadata.title'],
  inspects: true,
};

export default [
  { ...described, id: 'required-files', run: list },
  { ...described, id: 'slow-lister', background: { start: list } },
];
