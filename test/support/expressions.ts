export const field = (path) => ({ type: 'field', path });

export const compare = (left, operator, right) => ({
  type: 'comparison',
  left: typeof left === 'string' ? field(left) : left,
  operator,
  right,
});

export const logical = (operator, ...expressions) => ({ type: 'logical', operator, expressions });

export const list = (operator, path, predicate = {}) => ({ type: 'list', operator, path, predicate });
