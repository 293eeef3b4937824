import { test } from "uvu";
import * as assert from "uvu/assert";
import { nodesOf, statementOf } from "./support.js";

const namesOf = (query) => statementOf(query).columns.map(({ name }) => name);
const TABLE = "N(1,1) N(1,2) N(1,3) N(2,1) N(2,2) N(2,3)";

const CASES = [
  ['select name, sum( cost ), vol as v, size as "Size" from t', "NAME SUM(COST) V Size"],
  ["SELECT NAME, NAME FROM T", "NAME NAME"],
  ["SELECT * FROM C", `KIND QTY HOME.CITY WORK.CITY ${TABLE}`],
  ["SELECT HOME.*, ROW(2).* FROM C", "CITY N(2,1) N(2,2) N(2,3)"],
  ["SELECT HOME.*, WORK.* FROM C", "HOME.CITY WORK.CITY"],
  ["SELECT * FROM U AS A JOIN U AS B ON VOL = VOL", "A.VOL A.SPACE A.SEEN B.VOL B.SPACE B.SEEN"],
  ["SELECT R.*, L.VOL FROM T AS L JOIN U AS R ON VOL = VOL", "VOL SPACE SEEN L.VOL"],
  ["SELECT U.*, T.VOL FROM T JOIN U ON VOL = VOL", "VOL SPACE SEEN T.VOL"],
  ['SELECT NAME AS "Who", VOL AS WHO, NAME FROM T CREATE S SELECT * FROM S', "Who WHO_2 NAME"],
];

for (const [query, names] of CASES) {
  test(query, () => assert.is(namesOf(query).join(" "), names));
}

test("a qualified name finds its own field", () => {
  const { columns, relation } = statementOf(
    "SELECT REC.WORK.CITY, CITY OF HOME OF X, X.N(2,1) FROM C AS X",
  );
  assert.equal(
    columns.map(({ value }) => relation.columns.get(value).offset),
    [6, 4, 12],
  );
});

test("stored columns can be selected quoted, or as they were first written", () => {
  const make = `SELECT L.QTY, R.QTY, CITY OF HOME OF L, L.N(1,2), COUNT(*), SUM(R.QTY), MAX(L.KIND)
    FROM C AS L JOIN C AS R ON QTY = QTY CREATE S`;
  const statement = statementOf(`${make}
    SELECT R.QTY, "l.qty", HOME.CITY, N(1,2), "COUNT(*)", "SUM(R.QTY)", MAX(L.KIND) FROM S
    WHERE COUNT(*) > 1 ORDER BY SUM(R.QTY) D`);
  const { columns } = statement;
  assert.equal(
    columns.map(({ value }) => value.name),
    ["R.QTY", "L.QTY", "CITY OF HOME OF L", "L.N(1,2)", "COUNT(*)", "SUM(R.QTY)", "MAX(L.KIND)"],
  );
  assert.is(nodesOf(statement, "filter")[0].condition.args[0], columns[4].value);
  assert.is(statement.relation.keys[0].value, columns[5].value);
  assert.equal(nodesOf(statement, "aggregate"), []);

  const again = statementOf(`${make} SELECT COUNT(*), SUM(COUNT(*)) FROM S`);
  assert.equal(
    again.relation.calls.map(({ argument }) => argument?.name),
    [undefined, "COUNT(*)"],
  );
});

test("ORDER BY prefers an AS name, takes any field under *, and drops a repeated key", () => {
  const keysOf = (query) =>
    statementOf(query).relation.keys.map(({ value, descending }) => [value.name, descending]);
  assert.equal(keysOf("SELECT NAME AS VOL, VOL AS V FROM T ORDER BY VOL D, V, NAME"), [
    ["NAME", true],
    ["VOL", false],
  ]);
  assert.equal(keysOf("SELECT * FROM C ORDER BY HOME"), [["HOME", false]]);
});

test.run();
