// One program for every machine that the example package runs on.
import { loadSqlite } from "sqlite-example";

const { target, open } = await loadSqlite();
const db = open(":memory:");
db.query("create table moons (name, mass, radius, photo)");
const insert = "insert into moons values (?, ?, ?, ?)";
db.query(insert, "Amalthée", 2_080_000_000_000_000_001n, 83.5, Uint8Array.of(0, 255));
db.query(insert, "Métis", null, 21.5, new Uint8Array());

const lines = db
  .query("select * from moons where radius > ? order by radius", 20)
  .map(({ name, mass, radius, photo }) => `${name} ${mass} ${radius} [${photo}]`);
for (const mistake of [() => db.query("select nothing_at_all"), () => (db.close(), db.query("select 1"))]) {
  try {
    mistake();
  } catch (error) {
    lines.push(error instanceof Error ? error.message.split(/:| at /)[0]! : "");
  }
}
console.log([target, ...lines].join("\n"));
