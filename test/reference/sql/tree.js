// An expression is `{ op, args, type }`, and a type has a `kind`:
//   number           a decimal, with at most `whole` digits before the point and `scale` after it
//   double           a JavaScript number; `isDyadic` if sums of it are exact in any order
//   text             a string; `isLoose` if it may end in blanks
//   foreign, unicode strings too: a field in another code page, and text that fits no one page
//   date             the number yyyyddd; `isOdd` if it may be "no date" or a pseudo-date
//   time, timestamp  a decimal of seconds since midnight or since 1900, with a `scale`
//   boolean
// A column's type may also have `samples` of its values, and a `role` that says what they mean.

export const [BOOLEAN, DOUBLE, TEXT, UNICODE, DATE] = [
  ...["boolean", "double", "text", "unicode", "date"].map((kind) => ({ kind })),
];
export const LOOSE = { kind: "text", isLoose: true };

export const numberType = (whole, scale = 0) => ({ kind: "number", whole, scale });

export const isText = ({ kind }) => ["text", "foreign", "unicode"].includes(kind);

export const fits = ({ kind, whole, scale }) => kind !== "number" || whole + scale <= 38;

/** The type that holds the values of all these. */
export function commonType(types) {
  const most = (name) => Math.max(...types.map((type) => type[name] ?? 0));
  const [whole, scale, isLoose, isOdd] = ["whole", "scale", "isLoose", "isOdd"].map(most);
  return { kind: types[0].kind, whole, scale, isLoose, isOdd };
}

export const typeOfAll = (expressions) => commonType(expressions.map(({ type }) => type));

/** Undefined if an argument is, or if a value might pass 38 digits. */
export function node(op, args, type, rest) {
  return args.every(Boolean) && fits(type) ? { op, args, type, ...rest } : undefined;
}

/** The DuckDB printer needs room for one more digit than the quotient has. */
export const quotient = (a, b) =>
  node("/", [a, b], numberType(a.type.whole + b.type.scale + 1, a.type.scale + 4));

/** Whether an expression has a part that passes a test. It does not look into subqueries. */
export const has = (expression, test) =>
  test(expression) || expression.args.some((one) => has(one, test));

/** The WHEN and THEN of each branch of a CASE, with its subject and ELSE if it has them. */
export function caseParts({ args, hasSubject }) {
  const rest = [...args];
  const subject = hasSubject ? rest.shift() : undefined;
  const otherwise = rest.length % 2 === 1 ? rest.pop() : undefined;
  const branches = rest.flatMap((when, at) => (at % 2 === 0 ? [[when, rest[at + 1]]] : []));
  return { subject, branches, otherwise };
}
