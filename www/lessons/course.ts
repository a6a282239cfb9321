import { ambients } from "./course/ambients.ts";
import { classes } from "./course/classes.ts";
import { cooperation } from "./course/cooperation.ts";
import { deadlock } from "./course/deadlock.ts";
import { lowe } from "./course/lowe.ts";
import { markers } from "./course/markers.ts";
import { partitions } from "./course/partitions.ts";
import { start } from "./course/start.ts";
import { unknown } from "./course/unknown.ts";
import { widening } from "./course/widening.ts";

export const LESSONS = [
  start,
  markers,
  classes,
  widening,
  cooperation,
  partitions,
  ambients,
  unknown,
  lowe,
  deadlock,
];
