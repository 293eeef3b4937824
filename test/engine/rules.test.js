// Each rule of the planner, by the tree that it is given and the tree that it gives.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { relationLines } from "../../compiler/plan/print.ts";
import { applyRules, RULES } from "../../compiler/plan/rules/index.ts";
import { statementOf } from "../language/support.js";

const FILES = {
  "L.map": "K 0 3 PACKED\nNAME * 8 CHAR\nID * 4 BINARY\nCOST * 3 PACKED",
  "R.map": "J 0 2 BINARY\nSIZE * 4 BINARY",
  "S.map": "N 0 4 BINARY",
  "V.cpy": "01 V. 05 KIND PIC 9. 05 N PIC 9. 05 ITEM PIC X OCCURS 3 DEPENDING N.",
  "mqfl.json": JSON.stringify({
    datasets: { L: { records: 9000 }, R: { records: 500 }, S: { records: 10 } },
  }),
};

/** For each rule: a query, and its tree after the rule. `|` parts the lines. */
const CASES = {
  joinSubqueries: [
    "SELECT ID FROM L WHERE NOT EXISTS (SELECT * FROM R WHERE J = ID)",
    "Join anti, on J = ID|  Scan L|  Scan R",
  ],
  splitDistinctAggregates: [
    "SELECT J, COUNT(DISTINCT SIZE) FROM R",
    "Aggregate [COUNT(DISTINCT SIZE)] by [J]|  Aggregate [] by [J, SIZE]|    Scan R",
  ],
  factorDisjunctions: [
    "SELECT ID FROM L, R WHERE ID = J AND SIZE = 1 OR ID = J AND NAME = 'A'",
    "Filter ID = J AND (SIZE = 1 OR NAME = 'A')|  Join inner|    Scan L|    Scan R",
  ],
  orderConditions: [
    "SELECT ID FROM L WHERE NAME LIKE '%A%' AND ID > 1",
    "Filter ID > 1 AND NAME LIKE '%A%'|  Scan L",
  ],
  narrowOuterJoin: [
    "SELECT ID FROM L FULL JOIN R ON ID = J WHERE SIZE > 1",
    "Filter SIZE > 1|  Join right, on ID = J|    Scan L|    Scan R",
  ],
  pushDownFilter: [
    "SELECT ID FROM L JOIN R ON ID = J WHERE ID > 1 AND COST > 5",
    "Filter COST > 5|  Join inner, on ID = J|    Prefilter COST > 5|      Filter ID > 1|        Scan L|    Scan R",
  ],
  pushDownSemiJoins: [
    "SELECT ID FROM L, R WHERE ID = J AND SIZE IN (SELECT N FROM S)",
    "Join inner, on ID = J|  Scan L|  Join semi, on SIZE = N|    Scan R|    Scan S",
  ],
  orderJoins: [
    "SELECT ID FROM S, R, L WHERE N = ID AND J = ID",
    "Join inner, on J = ID|  Join inner, on N = ID|    Scan L|    Scan S|  Scan R",
  ],
  checkPromisedOrder: [
    "SELECT ID FROM NOSORT L JOIN R ON ID = J WHERE ID > 1",
    "Join inner, on ID = J|  Filter ID > 1|    Filter ASCENDING(ID)|      Scan L|  Scan R",
  ],
  guardJoinKeys: [
    "SELECT ID FROM NOSORT L JOIN R ON K = J WHERE ID > 1",
    "Join inner, on K = J|  Filter ID > 1|    Filter ASCENDING(K)|      Filter NOT (INVALID(K) AND REJECTS(ID > 1))|        Scan L|  Scan R",
  ],
  guardCounts: [
    "SELECT ITEM FROM V, UNNEST(ITEM) WHERE KIND = 1",
    "Filter KIND = 1|  Unnest the elements of ITEM [ITEM]|    Filter NOT REJECTS(KIND = 1)|      Prefilter KIND = 1|        Scan V",
  ],
  restoreGroupOrder: [
    "SELECT ID, COUNT(*) FROM L HAVING COUNT(*) > 1",
    "Sort by first appearance|  Filter COUNT(*) > 1|    Aggregate [COUNT(*)] by [ID]|      Scan L",
  ],
  dropUnseenOrder: [
    "SELECT ID FROM L WHERE ID IN (SELECT J FROM R GROUP BY J HAVING COUNT(*) > 1)",
    "Join semi, on ID = J|  Scan L|  Filter COUNT(*) > 1|    Aggregate [COUNT(*)] by [J]|      Scan R",
  ],
  pushLimitIntoSort: [
    "SELECT ID FROM L ORDER BY ID D LIMIT 3",
    "Limit 3|  Sort by ID D, top 3|    Scan L",
  ],
};

const shown = (relation) =>
  relationLines(relation)
    .map((line) => line.replace(/#\d+/g, "").replace(/(Scan \w+).*/, "$1"))
    .join("|");

test("every rule has a case", () => assert.equal(Object.keys(CASES), Object.keys(RULES)));

for (const [name, [query, expected]] of Object.entries(CASES)) {
  test(name, () => {
    const { relation } = statementOf(query, { files: FILES });
    const steps = [{ relation }, ...applyRules(relation)];
    const at = steps.findIndex(({ rule }) => rule === name);
    assert.is(shown(steps[at].relation), expected);
    assert.is.not(shown(steps[at - 1].relation), expected);
  });
}

test("groups that are sorted anyway get no second sort", () => {
  const { relation } = statementOf("SELECT ID, COUNT(*) FROM L ORDER BY ID", { files: FILES });
  assert.is(
    shown(applyRules(relation).at(-1).relation),
    "Sort by ID|  Aggregate [COUNT(*)] by [ID]|    Scan L",
  );
});

test.run();
